"""The sheets that the officer sees."""
