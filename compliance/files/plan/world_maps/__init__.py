"""Reads the ITU's maps of ground conductivity and noise zones, as its geoportal serves them."""
