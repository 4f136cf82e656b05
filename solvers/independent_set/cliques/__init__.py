"""Covers and partitions by cliques, and the integer program over such rows."""
