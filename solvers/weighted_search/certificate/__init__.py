"""Writes the clique trees of certificates, for cliques and for independent sets."""
