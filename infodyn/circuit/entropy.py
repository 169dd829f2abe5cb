"""The entropy that a circuit produces from a start, in nats from time 0 to t.

It is S(p(t)) − S(p0), plus each edge's net number of jumps times ln(forward rate / backward rate).
No integral is needed for those numbers. Neighbouring edges of the ring differ by what the state
between them has gained, and a weighted mean over the four edges is exactly J·t.
"""

import numpy as np

from infodyn.circuit.energy import stationary_production
from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.propagator import propagator

# Edge i of the ring 0→1→3→2→0 leaves the state _RING[i]. The others are indices of rates.
_RING = [0, 1, 3, 2]
_FORWARD = [0, 5, 3, 4]
_BACKWARD = [2, 7, 1, 6]


def entropy_production(rates: Floats, t: Floats, start: Floats, is_stationary: bool) -> Floats:
    """Return the nats produced until `t`. Circuits, delays and starts broadcast."""
    start = start / start.sum(axis=-1, keepdims=True)
    possible = _possible_rates(rates, start)
    forward, backward = possible[..., _FORWARD], possible[..., _BACKWARD]
    is_one_way = ((forward > 0) != (backward > 0)).any(axis=-1)
    is_two_way = (forward > 0) & (backward > 0)
    with np.errstate(over="ignore"):
        nats = t * np.where(is_two_way.all(axis=-1), stationary_production(rates), 0)
    if not is_stationary:
        gain = _gain(propagator(rates, t), start)
        log_forward, log_backward = np.log(np.where(is_two_way, [forward, backward], 1))
        weights = _edge_weights(log_forward, log_backward, is_two_way)
        gained_before = np.cumsum(gain[..., _RING], axis=-1)
        mean = (weights * gained_before).sum(axis=-1, keepdims=True)
        nats = nats + ((mean - gained_before) * (log_forward - log_backward)).sum(axis=-1)
        nats = nats + _entropy_change(start, gain)
    return np.where(is_one_way & (t > 0), np.inf, np.maximum(nats, 0))


def _possible_rates(rates: Floats, start: Floats) -> Floats:
    """Return the rates, with 0 for each jump out of a state that is never reached."""
    reached = (start > 0) & np.ones_like(rates[..., :4], dtype=bool)
    for _ in range(3):
        reached = reached | ((reached[..., SOURCES] & (rates > 0)) @ np.eye(4, dtype=bool)[TARGETS])
    return np.where(reached[..., SOURCES], rates, 0)


def _gain(transition: Floats, start: Floats) -> Floats:
    """Return p(t) − p0 from the flows between states, which keep their digits at small t."""
    flows = transition * start[..., None, :] * (1 - np.eye(4))
    return np.asarray(flows.sum(axis=-1) - flows.sum(axis=-2))


def _edge_weights(log_forward: Floats, log_backward: Floats, is_two_way: np.ndarray) -> Floats:
    """Return the weights under which the edges' mean number of net jumps is J·t.

    An edge's weight is that of the spanning trees which leave it out. If an edge is missing, it
    takes all the weight: nothing crosses it, and J is 0.
    """
    ahead = [np.roll(log_forward, -step, axis=-1) for step in (1, 2, 3)]
    behind = [np.roll(log_backward, -step, axis=-1) for step in (1, 2, 3)]
    trees = np.stack([np.sum(ahead[:root] + behind[root:], axis=0) for root in range(4)])
    weights = np.exp(trees - trees.max(axis=(0, -1), keepdims=True)).sum(axis=0)
    weights = np.where(is_two_way.all(axis=-1, keepdims=True), weights, ~is_two_way)
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


def _entropy_change(start: Floats, gain: Floats) -> Floats:
    """Return S(start + gain) − S(start), in a form that keeps its digits for a small gain."""
    later = np.maximum(start + gain, 0)
    log_start, log_later = (np.log(np.where(p > 0, p, 1)) for p in (start, later))
    is_small = np.abs(gain) < start / 2
    growth = np.log1p(np.where(is_small, gain, 0) / np.where(is_small, start, 1))
    near, far = -gain * log_later - start * growth, start * log_start - later * log_later
    return np.asarray(np.where(is_small, near, far).sum(axis=-1))
