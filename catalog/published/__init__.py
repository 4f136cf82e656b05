"""What a published bound is, and the tables of them that come with boundbook."""
