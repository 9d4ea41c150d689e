"""The jobs that every face shares: read the register, run a study, perhaps write."""
