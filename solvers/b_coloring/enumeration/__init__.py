"""Exact searches over the possible sets of b-vertices."""
