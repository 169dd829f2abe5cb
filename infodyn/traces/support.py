"""What a fit supports. The page, the text, JSON, CSV, the report and Explore all follow this."""

import math
from typing import Any

from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import Rates
from infodyn.traces.result_types import FEW_SWITCHES, Estimate, Findings

QUANTITIES = ("relaxation_rate", "peak_delay", "dissipation", "bits", "share")
# These place the circuit, name it, or say that it spends energy. They cannot be taken roughly.
_JUDGEMENTS = ("share", "dissipation", "links", "motif", "feedback_p")


def withheld(findings: Findings) -> dict[str, str]:
    """Return why each result that is not reported is not, by its name or its rate's."""
    reasons = dict.fromkeys(_JUDGEMENTS, _why_rough(findings)) if findings.is_rough else {}
    for name in QUANTITIES:
        estimate = findings.circuit.quantities.get(name)
        if min(findings.switches) < FEW_SWITCHES:
            reasons[name] = "too few switches are seen"
        elif estimate is None:
            reasons[name] = "the fitted circuit never forgets its start"
        elif estimate.low == 0 and math.isinf(estimate.high):
            reasons[name] = "the data set no bound on it"
    for name, (_, high) in zip(RATE_NAMES, findings.circuit.intervals, strict=True):
        if math.isinf(high):
            reasons[name] = "the data set no upper bound on it"
    return reasons


def _why_rough(findings: Findings) -> str:
    if findings.check.misses:
        return "the model does not suit the data"
    if min(findings.switches) < FEW_SWITCHES:
        return "too few switches are seen"
    return "the data leave a rate without an upper bound"


def reported_quantities(findings: Findings) -> dict[str, Estimate]:
    """Return those that are not withheld."""
    reasons = withheld(findings)
    return {name: one for name, one in findings.circuit.quantities.items() if name not in reasons}


def reported_values(rates: Rates, findings: Findings, motif: str) -> dict[str, Any]:
    """Return the results as plain values, with None for all that is withheld."""
    reasons, quantities = withheld(findings), reported_quantities(findings)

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
