"""The best circuits over a range of delays: the shipped table, and its regimes."""
