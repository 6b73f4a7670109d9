"""A Document as a workbook."""
