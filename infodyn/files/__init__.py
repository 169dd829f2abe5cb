"""File formats of a circuit: `circuit_file` reads and writes JSON, and `sbml` exports SBML."""
