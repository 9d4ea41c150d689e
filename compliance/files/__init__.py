"""Reads what users write or keep in files into the model."""
