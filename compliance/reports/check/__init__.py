"""The check of a proposal as text and workbooks."""
