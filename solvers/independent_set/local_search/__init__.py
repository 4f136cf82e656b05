"""Searches for a large independent set that prove nothing."""
