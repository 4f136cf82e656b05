"""The branch-and-bound search of `auto`."""
