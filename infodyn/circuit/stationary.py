"""The stationary state, from spanning trees. It is NaN where it is not unique."""

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.forests import as_integers, scaled_to_fastest, tree_weights
from infodyn.circuit.network import Floats, split

# A tree is a product of three rates.
_UNDERFLOW_RISK = 1e-100


def stationary(rates: Floats) -> Floats:
    """Return the stationary probabilities, of shape (..., 4)."""
    flat = rates.reshape(-1, 8)
    scaled = scaled_to_fastest(flat)[0]
    weights = np.stack(tree_weights(split(scaled)), axis=-1)
    total = weights.sum(axis=-1, keepdims=True)
    tiny = ((flat > 0) & (scaled < _UNDERFLOW_RISK)).any(axis=-1, keepdims=True)
    safe = (total > 0) & ~tiny
    state: Floats = np.divide(weights, total, out=np.full_like(weights, np.nan), where=safe)
    for row in np.flatnonzero(~safe[:, 0] & relaxes(flat)):
        exact = tree_weights(as_integers(flat[row])[0])
        state[row] = [weight / sum(exact) for weight in exact]
    return state.reshape(*rates.shape[:-1], 4)
