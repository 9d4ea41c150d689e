"""Many proposals at once, read from a station list."""
