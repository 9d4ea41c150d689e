"""The antenna editor: its fields, how they become an antenna, and its drawing."""
