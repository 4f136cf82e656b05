"""DuckDB's copy of the database's tables, and keeping it up to date."""
