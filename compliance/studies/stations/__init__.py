"""The register's stations and their lists."""
