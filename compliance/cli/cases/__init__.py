"""Cases: the commands."""
