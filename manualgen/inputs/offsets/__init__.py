"""A hull from a drawing office's table of offsets."""
