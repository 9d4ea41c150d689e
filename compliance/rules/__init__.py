"""Applies a plan's rules to a change. `kinds` has one file for each kind of rule."""
