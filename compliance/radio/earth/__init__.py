"""The earth: great circles, countries, land and sea, the sun and the clocks."""
