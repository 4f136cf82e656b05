"""A search over the sets of k b-vertices, the leaders, which refutes nearly all by counting."""
