"""What a check can suppose against the proposal, by subject."""
