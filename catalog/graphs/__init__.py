"""Stored graphs: adding, naming, describing, exporting and removing them."""
