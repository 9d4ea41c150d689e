"""The check of a proposal: the commands."""
