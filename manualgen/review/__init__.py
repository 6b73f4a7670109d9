"""The tools for checking a ship and her tables."""
