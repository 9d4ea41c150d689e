"""Letters: what they say, and what goes with them."""
