"""The register's stations and their lists as text and workbooks."""
