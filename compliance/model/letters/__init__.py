"""Letters, and how they cite a treaty."""
