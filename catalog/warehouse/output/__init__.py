"""Tables as text and as files, in every format."""
