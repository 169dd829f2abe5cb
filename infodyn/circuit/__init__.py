"""The mathematics of one circuit, in NumPy.

Each module holds one algorithm. It takes plain arrays, with rates of shape (..., 8) in the order
of `RATE_NAMES`, broadcasts over the leading axes, checks nothing, and marks an undefined result
with NaN. `checked` wraps the algorithms for users: it validates input and raises instead.
"""
