"""Large sparse graphs, searched one neighbourhood at a time."""
