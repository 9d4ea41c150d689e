"""Who may come in, and what the server keeps for them for a while."""
