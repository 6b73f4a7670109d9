"""The grain loading manual, its limits and its forms."""
