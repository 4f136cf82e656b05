"""The revisions. This file makes them a package, so that import-linter sees them."""
