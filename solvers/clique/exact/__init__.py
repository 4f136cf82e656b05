"""Branch-and-bound on an adjacency matrix, with colouring and MaxSAT bounds."""
