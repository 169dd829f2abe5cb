"""Gradient methods that take one circuit to its local maximum."""
