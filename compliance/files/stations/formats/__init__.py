"""Turns station lists that are not plain tables into one."""
