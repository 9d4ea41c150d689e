"""The web application and the HTTP API: they parse, call and show."""
