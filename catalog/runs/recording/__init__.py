"""Writing runs and their outcomes to the database."""
