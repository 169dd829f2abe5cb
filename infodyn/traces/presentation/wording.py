"""A fit's verdict and its wiring, in plain words."""

from infodyn.circuit.topology import REGULATIONS, Topology
from infodyn.traces.data import Traces
from infodyn.traces.presentation.quantities import clock_of, p_text
from infodyn.traces.result_types import SIGNIFICANCE, UNCLEAR, Findings
from infodyn.traces.support import withheld

_MOTIFS: dict[tuple[str, str], str] = {
    (one, other): Topology(one, other).name for one in REGULATIONS for other in REGULATIONS
}


def motif(forward: str, feedback: str) -> str:
    """Name the motif, as far as both links are known."""
    if UNCLEAR not in (forward, feedback):
        return _MOTIFS[forward, feedback]
    return UNCLEAR if forward == UNCLEAR else f"{_MOTIFS[forward, 'none']}, feedback unclear"


def named_links(findings: Findings) -> tuple[str, str]:
    """Return how z acts on x and x on z, as far as the fit supports that."""
    return (UNCLEAR, UNCLEAR) if "links" in withheld(findings) else findings.circuit.links


def link_text(link: str, regulator: str, target: str) -> str:
    """Return how one gene acts on the other."""
    verbs = {"activation": "activates", "repression": "represses", "mixed": "acts both ways on"}
    if link == UNCLEAR:
        return f"The data do not show how {regulator} acts on {target}"
    return f"{regulator} {verbs[link]} {target}"


def feedback_text(p: float) -> str:
    """Return the outcome of the test of model C against B."""
    return f"{'Evidence' if p < SIGNIFICANCE else 'No evidence'} of feedback ({p_text(p)})"


def verdict(traces: Traces, findings: Findings) -> str:
    """Return the outcome of the check."""
    if findings.check.misses:
        return (
            "The four-state model does not suit these data, so it cannot name or place a circuit."
        )
    if findings.is_undetermined:
        return (
            "The check finds no miss, but these data are too few or too coarse to fix the circuit."
        )
    longest = clock_of(traces).text(findings.check.predicted[-1, 0])
    return f"The model suits these data: no miss beyond chance, at delays up to {longest}."
