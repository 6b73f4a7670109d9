"""The KG limits, and the working of the weather criterion."""
