"""The physics that the methods build on, and the sums of many transmitters' fields."""
