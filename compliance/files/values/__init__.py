"""Reads single values as people write them."""
