"""The check of a proposal."""
