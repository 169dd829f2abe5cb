"""The six models and their most informative circuits. Start at `optimization.optimize`.

It validates a model from `models` and `constraints`, runs `search`, and returns a `result`. `hulls`
has the precomputed optima, `regimes` segments them, and `drafts` approximates constrained curves.
"""
