"""The numerical search. Start at `pipeline`; docs/optimizer.md has the method.

`problem` defines the score over `feasible_set`. The phases are `global_search` (evolution
strategies on `objective`), `local_search` (by `slsqp`), `nearby_maxima` and `finishing`.
"""
