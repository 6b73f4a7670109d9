"""A Document as a PDF."""
