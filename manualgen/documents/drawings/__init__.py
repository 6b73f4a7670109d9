"""Drawings of the ship to scale, for the manuals and for `manualgen view`."""
