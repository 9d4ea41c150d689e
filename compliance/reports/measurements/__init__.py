"""Recordings and measured fields as text and workbooks."""
