"""From the problems, solvers and options that a user names to a list of requested runs."""
