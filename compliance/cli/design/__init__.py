"""Antennas, their orientation and their coverage: the commands."""
