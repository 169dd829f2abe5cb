"""Small reaction networks, by the finite state projection. Start at `network.ReactionNetwork`.

`network` checks a model and builds its sparse generator. `solver` has the linear algebra: the
stationary state, the transient solution and the relaxation rate.
"""
