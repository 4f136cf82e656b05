"""Tabu search for large cliques."""
