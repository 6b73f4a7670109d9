"""The working spreadsheet for the ship's office: live formulas over tables, for Excel 2016 and LibreOffice."""
