"""How other cases bear on a check."""
