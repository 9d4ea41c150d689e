"""A proposal that changes a station by day and by night together."""
