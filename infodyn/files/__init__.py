"""A circuit as a file: the project's own JSON, and SBML."""
