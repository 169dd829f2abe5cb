"""Estimators for two reporters that were measured in many cells over time. Start at `data`.

`preparation` removes outliers. With no model, `coupling` estimates the `correlation` within cells
and `information` the mutual information; both test against the null of `permutation`. `fitting`
fits the four-state model. `presentation` words and draws the `results`, and computes nothing.

SciPy is slow to import, so each function imports what it needs of it.
"""
