"""The parts of a fit's result."""

from typing import Literal, NamedTuple

import numpy as np

from infodyn.circuit.network import Floats

UNCLEAR = "unclear"
# The feedback test finds evidence below this p.
SIGNIFICANCE = 0.05
# With fewer switches of a channel than this, a check can hardly fail.
FEW_SWITCHES = 10

Kind = Literal["information", "memory", "drift", "pace drift", "levels", "paces", "trend", "smooth"]


class Estimate(NamedTuple):
    """A quantity of a fitted circuit, with its 95% interval. `Fit` has several.

    Attributes
    ----------
    value, low, high : float
        The quantity at the best rates, and the ends of its interval. Any of them may be ``inf``.

    Examples
    --------
    >>> value, low, high = infodyn.Estimate(0.3, 0.25, 0.4)
    >>> low <= value <= high
    True
    """

    value: float
    low: float
    high: float


class CircuitEstimates(NamedTuple):
    """`links` are of z on x and of x on z. A circuit with no λ has no `quantities` and no `curve`.

    `curve` has rows of τ, 𝓘(τ) with its interval, and the bits of model C's hull. These are for the
    stationary state, and `bits_from_start` is 𝓘(τ) for the cells' first frames.
    """

    intervals: Floats
    feedback_p: float
    links: tuple[str, str]
    quantities: dict[str, Estimate]
    curve: Floats
    bits_from_start: float | None


class Miss(NamedTuple):
    """One statistic of one channel that the model does not reproduce.

    For "information", `channel` is the one that is read earlier. `distance` is in standard errors.
    """

    kind: Kind
    channel: int
    observed: float
    expected: float
    distance: float
    delay: float = 0.0


class Check(NamedTuple):
    """The worst miss of each kind, the worst first; and the I(t) that readings would show.

    `predicted` has a row for each delay: the delay, the median bits, and their 95% range.
    """

    misses: tuple[Miss, ...]
    predicted: Floats


class Levels(NamedTuple):
    """A channel's − and + levels in its own units, and the cut between them. Spreads may be 0."""

    means: Floats
    spreads: Floats
    threshold: float


class Findings(NamedTuple):
    """What the words and figures of a fit are made from, besides its public attributes.

    `posterior` is each state's probability at [frame, state], and `counted_rates` are the rates
    that thresholds alone would give. `switches` counts how often z and x are inferred to switch.
    """

    circuit: CircuitEstimates
    check: Check
    levels: list[Levels]
    posterior: Floats
    counted_rates: Floats
    switches: tuple[int, int]
    interval: float
    scale_cells: bool
    seed: int

    @property
    def is_undetermined(self) -> bool:
        """Whether the data are too few, or their frames too far apart, to fix the circuit."""
        return min(self.switches) < FEW_SWITCHES or bool(np.isinf(self.circuit.intervals).any())

    @property
    def is_rough(self) -> bool:
        """Whether the estimates must not be taken for findings."""
        return bool(self.check.misses) or self.is_undetermined

    def chance_on(self, channel: int) -> Floats:
        """Return the probability that z, or x, is on in each frame."""
        return chance_on(self.posterior, channel)


def chance_on(posterior: Floats, channel: int) -> Floats:
    """Sum the probabilities at [frame, state] over the states in which z, or x, is on."""
    return posterior[:, 3] + posterior[:, 1 + channel]
