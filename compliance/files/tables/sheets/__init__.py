"""Finds what a sheet shows beyond its bare values, in each kind of workbook."""
