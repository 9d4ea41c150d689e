"""Cases as text and workbooks."""
