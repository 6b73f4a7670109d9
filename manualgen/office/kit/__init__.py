"""Formulas and forms, with no knowledge of ships."""
