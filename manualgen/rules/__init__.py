"""One module for each regulation: pure functions on arrays."""
