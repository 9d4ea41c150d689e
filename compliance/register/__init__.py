"""The database of stations and plans, with the history of every change."""
