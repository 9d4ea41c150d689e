"""The pages of the design studies."""
