"""Files of any format, as sheets of rows of cells."""
