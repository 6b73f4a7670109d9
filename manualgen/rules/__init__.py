"""Every clause that is computed, in one module for each regulation. These functions read no ship and no file."""
