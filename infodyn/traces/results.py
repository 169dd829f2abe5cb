"""Result types of the estimators, and the rules for which results of a fit are withheld.

The page, the text, JSON, CSV and the report all follow `withheld`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Literal, NamedTuple

import numpy as np

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.rates import Rates

UNCLEAR = "unclear"
# The feedback test finds evidence below this p.
SIGNIFICANCE = 0.05
_DIFFERENCES = ("sign", "strength", "delay")
# With fewer switches of a channel than this, a check can hardly fail.
MIN_SWITCHES = 10

MissKind = Literal[
    "information", "memory", "drift", "pace drift", "levels", "paces", "trend", "smooth"
]

QUANTITIES = ("relaxation_rate", "peak_delay", "dissipation", "bits", "share")
# These place the circuit, name it, or say that it spends energy. They cannot be taken roughly.
_JUDGEMENTS = ("share", "dissipation", "links", "motif", "feedback_p")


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
    """The intervals, links and derived quantities of a fitted circuit.

    `links` are of z on x and of x on z. A circuit with no λ has no `quantities` and no `curve`.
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

    kind: MissKind
    channel: int
    observed: float
    expected: float
    distance: float
    delay: float = 0.0


class Check(NamedTuple):
    """The goodness-of-fit test: the worst miss of each kind, and the predicted I(t) of readings.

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
    """The results of a fit's later stages, from which its text and figures are made.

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
        return min(self.switches) < MIN_SWITCHES or bool(np.isinf(self.circuit.intervals).any())

    @property
    def is_rough(self) -> bool:
        """Whether the estimates must not be taken for findings."""
        return bool(self.check.misses) or self.is_undetermined

    def probability_on(self, channel: int) -> Floats:
        """Return the probability that z, or x, is on in each frame."""
        return probability_on(self.posterior, channel)


def probability_on(posterior: Floats, channel: int) -> Floats:
    """Sum the probabilities at [frame, state] over the states in which z, or x, is on."""
    return posterior[:, 3] + posterior[:, 1 + channel]


def withheld_reasons(findings: Findings) -> dict[str, str]:
    """Return the reason for each result that the data do not support, by its name."""
    reasons = dict.fromkeys(_JUDGEMENTS, _rough_reason(findings)) if findings.is_rough else {}
    for name in QUANTITIES:
        estimate = findings.circuit.quantities.get(name)
        if min(findings.switches) < MIN_SWITCHES:
            reasons[name] = "too few switches are seen"
        elif estimate is None:
            reasons[name] = "the fitted circuit never forgets its start"
        elif estimate.low == 0 and math.isinf(estimate.high):
            reasons[name] = "the data set no bound on it"
    for name, (_, high) in zip(RATE_NAMES, findings.circuit.intervals, strict=True):
        if math.isinf(high):
            reasons[name] = "the data set no upper bound on it"
    return reasons


def _rough_reason(findings: Findings) -> str:
    if findings.check.misses:
        return "the model does not suit the data"
    if min(findings.switches) < MIN_SWITCHES:
        return "too few switches are seen"
    return "the data leave a rate without an upper bound"


def reported_quantities(findings: Findings) -> dict[str, Estimate]:
    """Return the derived quantities that are not withheld."""
    reasons = withheld_reasons(findings)
    return {name: one for name, one in findings.circuit.quantities.items() if name not in reasons}


def reported_values(rates: Rates, findings: Findings, motif: str) -> dict[str, Any]:
    """Return the results as plain values, with None for all that is withheld."""
    reasons, quantities = withheld_reasons(findings), reported_quantities(findings)

    def known(name: str, value: object) -> object:
        return None if name in reasons else value

    def ends(estimate: Estimate) -> dict[str, float | None]:
        is_only_bounded = estimate.low < estimate.high == math.inf
        return estimate._asdict() | ({"value": None} if is_only_bounded else {})

    return {
        "rates": {name: known(name, rate) for name, rate in rates.to_dict().items()},
        **{name: ends(quantities[name]) if name in quantities else None for name in QUANTITIES},
        "links": [known("links", link) for link in findings.circuit.links],
        "motif": known("motif", motif),
        "feedback_p": known("feedback_p", findings.circuit.feedback_p),
        "rough": findings.is_rough,
        "withheld": reasons,
    }


@dataclass(frozen=True, eq=False, repr=False)
class CorrelationCurve:
    """The data of a `Coupling`, which documents the fields. Presentation needs only these."""

    delays: Floats
    correlation: Floats
    low: Floats
    high: Floats
    pooled: Floats
    p_value: float
    has_clear_lead: bool
    cells: int
    names: tuple[str, str]
    unit: str
    conditions: "Mapping[str, CorrelationCurve]" = field(default_factory=dict)
    difference_p: float | None = None
    grouped_by: str | None = None
    hidden_groups: tuple[int, ...] = ()
    adjusted_correlation: float | None = None

    @property
    def differs_in(self) -> tuple[str, ...]:
        """How the conditions differ, or nothing if they are not shown to."""
        found = {kind for contrast in condition_contrasts(self) for kind in contrast.kinds}
        is_different = self.difference_p is not None and self.difference_p < SIGNIFICANCE
        return tuple(kind for kind in _DIFFERENCES if kind in found) or ("shape",) * is_different

    @property
    def best_delay(self) -> float:
        """Where the correlation within cells is furthest from 0."""
        return float(self.delays[peak_index(self)])

    @property
    def peaks_at_last_delay(self) -> bool:
        """Whether the best delay is the longest that was tried, on either side."""
        return peak_index(self) in (0, len(self.delays) - 1)

    @property
    def implied_bits(self) -> Floats:
        """−½·log₂(1 − r²): the information of two normal variables that correlate so."""
        with np.errstate(divide="ignore"):
            return np.asarray(np.log2(1 / (1 - self.correlation**2)) / 2)


def peak_index(found: CorrelationCurve) -> int:
    """Return where the correlation within cells is furthest from 0."""
    return int(abs(found.correlation).argmax())


def peak_correlation(found: CorrelationCurve) -> float:
    """Return the correlation within cells that is furthest from 0."""
    return float(found.correlation[peak_index(found)])


class Contrast(NamedTuple):
    """Two conditions, and the ways in which their peaks differ."""

    labels: tuple[str, str]
    kinds: tuple[str, ...]


def condition_contrasts(found: CorrelationCurve) -> list[Contrast]:
    """Return the pairs of conditions whose peaks differ, the most telling pair first.

    Without a test of the difference, as with very few cells, only opposite signs count.
    """
    if found.difference_p is not None and found.difference_p >= SIGNIFICANCE:
        return []
    ranked = []
    for (label, one), (other_label, other) in combinations(found.conditions.items(), 2):
        kinds = _peak_differences(one, other)
        if "sign" in kinds or (kinds and found.difference_p is not None):
            distance = float(abs(one.correlation - other.correlation).max())
            rank = _DIFFERENCES.index(kinds[0]), -distance
            ranked.append((rank, Contrast((label, other_label), kinds)))
    return [contrast for _, contrast in sorted(ranked)]


def _peak_differences(one: CorrelationCurve, other: CorrelationCurve) -> tuple[str, ...]:
    curves, peaks = (one, other), (peak_index(one), peak_index(other))
    first, second = map(peak_correlation, curves)
    margins = [float((own.high - own.low)[at]) / 2 for own, at in zip(curves, peaks, strict=True)]
    are_coupled = [own.p_value < SIGNIFICANCE for own in curves]
    # Each curve must be clearly lower at the other's peak than at its own.
    is_shifted = all(
        abs(own.correlation[at]) - abs(own.correlation[elsewhere]) > margin
        for own, at, elsewhere, margin in zip(curves, peaks, peaks[::-1], margins, strict=True)
    )
    is_found = (
        all(are_coupled) and first * second < 0 and abs(first - second) > sum(margins),
        are_coupled[abs(second) > abs(first)]
        and abs(abs(first) - abs(second)) > math.hypot(*margins),
        all(are_coupled) and is_shifted,
    )
    return tuple(kind for kind, flag in zip(_DIFFERENCES, is_found, strict=True) if flag)
