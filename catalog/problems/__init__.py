"""Problems by name: the built-in ones, and users' own, with their code or without it."""
