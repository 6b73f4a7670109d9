"""A ship afloat: her stability at given waterlines, and her loading conditions."""
