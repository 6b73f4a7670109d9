"""The pages of loading conditions and sequences, intact and flooded."""
