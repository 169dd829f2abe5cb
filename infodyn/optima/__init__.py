"""The six models, the search for their best circuits, and the precomputed hulls."""
