"""The pages that teach: the manual and the demo."""
