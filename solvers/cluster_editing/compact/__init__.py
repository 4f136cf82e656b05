"""The formulations with a variable for each pair of vertices."""
