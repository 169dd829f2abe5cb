"""Inference of the fields of a plan that the user has left open.

The order is `sheets`, then `dialect` (separator, decimal mark) with `header`, and last `roles`,
which calls `channels` and `keys`.
"""
