"""One file for each sheet of a check's workbook."""
