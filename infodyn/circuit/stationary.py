"""The stationary state, from spanning trees. It is NaN where it is not unique."""

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.forests import as_integers, scaled_to_fastest, tree_weights
from infodyn.circuit.network import Floats, split

_UNDERFLOW_RISK = 1e-200


def stationary(rates: Floats) -> Floats:
    """Return the stationary probabilities, of shape (..., 4)."""
    flat = rates.reshape(-1, 8)
    weights = np.stack(tree_weights(split(scaled_to_fastest(flat)[0])), axis=-1)
    total = weights.sum(axis=-1, keepdims=True)
    safe = total > _UNDERFLOW_RISK
    state: Floats = np.divide(weights, total, out=np.full_like(weights, np.nan), where=safe)
    for row in np.flatnonzero(~safe[:, 0] & relaxes(flat)):
        exact = tree_weights(as_integers(flat[row])[0])
        state[row] = [weight / sum(exact) for weight in exact]
    return state.reshape(*rates.shape[:-1], 4)
