"""Antennas, their orientation and their coverage."""
