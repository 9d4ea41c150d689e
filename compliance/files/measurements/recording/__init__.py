"""Reads a logger's file of times and levels, in parts, however long it is."""
