"""Local search for a b-colouring with a given number of colours."""
