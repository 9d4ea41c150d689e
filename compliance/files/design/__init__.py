"""Reads antenna patterns."""
