"""Finds loading conditions: the standard ones, and the steps of a sequence."""
