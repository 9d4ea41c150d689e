"""The manual, and its place for each page."""
