"""A search that writes down its proof. docs/certificates.md has the format and the rules."""
