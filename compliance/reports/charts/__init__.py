"""Maps and charts, drawn with matplotlib and no screen."""
