"""Physics on plain numbers and numpy arrays. It knows no treaty, station or file format."""
