"""Builds our own outputs again, and says how the given ones differ."""
