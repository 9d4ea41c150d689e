"""Antennas, their orientation and their coverage as text and workbooks."""
