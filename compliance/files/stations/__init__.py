"""Reads a station list in the form in which an office keeps it. `read.py` is the way in."""
