"""Reads the cells of a station list, one kind of column at a time."""
