"""Tabu search and simulated annealing over weighted cliques."""
