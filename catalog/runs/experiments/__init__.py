"""Experiment files: their keys, their plans and their tables."""
