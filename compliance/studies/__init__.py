"""Questions put to a snapshot of the register. Nothing here reads or writes."""
