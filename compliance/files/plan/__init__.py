"""Reads the maps that a plan names."""
