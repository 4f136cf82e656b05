"""Reading stored runs and campaigns back from the database."""
