"""What the rule kinds share that limit the field in a partner's territory."""
