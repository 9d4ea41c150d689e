"""Recordings and measured fields: the types."""
