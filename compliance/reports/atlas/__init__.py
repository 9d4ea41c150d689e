"""The live map's data, as GeoJSON."""
