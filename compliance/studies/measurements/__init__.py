"""Recordings and measured fields."""
