"""What every layer uses: errors, limits, statuses, and the handling of text and paths."""
