"""Cluster editing without p. The entry is `solve.solve_without_p`."""
