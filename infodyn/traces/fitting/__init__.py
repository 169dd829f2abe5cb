"""The hidden Markov model of the traces. Start at `fit`.

It runs `maximization` of the `likelihood`, then `uncertainty`, then `goodness_of_fit`.
"""
