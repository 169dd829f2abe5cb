"""The six models and their best circuits.

The modules here are what a caller sees: `models`, `constraints`, `optimization` and its `result`.
`search` is how an answer is found, and `hulls` holds the answers that ship.
"""
