"""Letters, and the templates that an office keeps for them."""
