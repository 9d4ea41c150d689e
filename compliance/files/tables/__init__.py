"""Reads text files and workbooks into rows and columns."""
