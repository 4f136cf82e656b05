"""Valid inequalities in the variables of pairs, and their separation."""
