"""What the rule kinds share that protect other stations' service areas."""
