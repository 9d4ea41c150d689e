"""The pages for measured fields."""
