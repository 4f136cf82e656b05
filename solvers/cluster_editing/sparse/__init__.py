"""Annealing and an LP on adjacency lists, for graphs too large for a matrix."""
