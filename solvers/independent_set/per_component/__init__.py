"""What `auto` does with the components of the reduced graph."""
