"""Reads all of a ship's files, and reports what is wrong or doubtful."""
