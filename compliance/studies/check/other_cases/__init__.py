"""How other pending cases bear on a check."""
