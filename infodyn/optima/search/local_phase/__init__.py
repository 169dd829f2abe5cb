"""Steps that take one circuit to its local maximum."""
