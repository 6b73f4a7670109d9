"""The working behind one cell of a table."""
