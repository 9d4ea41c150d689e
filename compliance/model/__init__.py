"""The immutable types that every other layer exchanges."""
