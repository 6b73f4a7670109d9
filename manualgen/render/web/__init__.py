"""A Document as a web page."""
