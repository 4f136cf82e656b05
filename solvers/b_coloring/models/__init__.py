"""b-colouring as an integer program, a linear program or a SAT formula."""
