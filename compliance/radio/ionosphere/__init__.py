"""The state of the ionosphere at a place and time."""
