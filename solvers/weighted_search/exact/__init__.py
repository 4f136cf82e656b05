"""Exact searches over weighted cliques, and their data structures."""
