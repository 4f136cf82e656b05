"""What the readers share: text, rows of words, numbers, and collected edges."""
