"""Finds out what each column of a station list holds."""
