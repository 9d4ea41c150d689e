"""Reads recordings, and fields that were measured on many paths."""
