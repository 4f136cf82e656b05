"""Loading the Python code that a user names: their solvers and their problems."""
