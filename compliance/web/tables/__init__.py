"""Lists that can be sorted, filtered and exported, with their view in the address."""
