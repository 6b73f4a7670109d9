"""The standard loading conditions, and a ship's conditions by name."""
