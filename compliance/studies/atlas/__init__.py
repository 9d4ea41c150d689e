"""What the live map shows: service areas by channel, and the boundaries in a check."""
