"""The check of a proposal: the types."""
