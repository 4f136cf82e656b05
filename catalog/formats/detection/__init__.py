"""Working out which format a file has."""
