"""The holds' volumes, grain moments and mass curves."""
