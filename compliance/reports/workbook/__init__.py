"""Workbooks, written with openpyxl: one file for each sheet."""
