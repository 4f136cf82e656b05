"""Independent sets as maximum satisfiability, with a clause for each clique of a partition."""
