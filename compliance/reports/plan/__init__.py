"""Plans and their records, the audit and the channel search as text and workbooks."""
