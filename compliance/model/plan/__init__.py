"""Plans and their records, the audit and the channel search: the types."""
