"""The search for what would pass in place of a proposal that does not."""
