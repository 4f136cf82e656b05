"""What the exact methods share: their start, their reports, their turns and their warm starts."""
