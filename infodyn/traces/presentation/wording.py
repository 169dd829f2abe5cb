"""A fit in plain words."""

import math

import numpy as np

from infodyn.circuit.network import RATE_NAMES, SOURCES, STATE_NAMES
from infodyn.circuit.topology import REGULATIONS, Topology
from infodyn.circuit.units import NO_UNIT
from infodyn.traces.data import Traces, counted, frame_interval, identical_channels_warning
from infodyn.traces.preparation import OUTLIER_NOTE
from infodyn.traces.result_types import (
    FEW_SWITCHES,
    SIGNIFICANCE,
    UNCLEAR,
    Estimate,
    Findings,
    Miss,
)

# A state counts as never seen if the frames that were in it add up to less than this.
_SEEN = 0.5
# Levels that are closer than so many standard deviations make a histogram with one peak.
_LEAST_SEPARATION = 2
# A channel counts as cut off if this share of its readings have its least or its greatest value.
_CUT_OFF = 0.03
_MOTIFS: dict[tuple[str, str], str] = {
    (one, other): Topology(one, other).name for one in REGULATIONS for other in REGULATIONS
}


def number(value: float) -> str:
    """Return three digits."""
    return "∞" if math.isinf(value) else f"{float(f'{value:.3g}'):g}"


def time_text(value: float, unit: str) -> str:
    """Return a time with its unit."""
    return number(value) + ("" if unit == NO_UNIT else f" {unit}")


def size_text(traces: Traces) -> str:
    """Return the counts and the interval, by which a wrong reading of a table shows."""
    sizes = np.bincount(traces.cell)
    each = f"{sizes.min():,} to " if sizes.min() < sizes.max() else ""
    text = f"{counted(traces.cells, 'cell')} of {each}{counted(int(sizes.max()), 'frame')}"
    text += f", {traces.frames:,} in all" if traces.cells > 1 else ""
    if sizes.max() == 1:
        return f"{text}."
    apart = time_text(frame_interval(traces), traces.unit)
    return f"{text}, {apart} apart{' (the time has no unit)' if traces.unit == NO_UNIT else ''}."


def range_text(low: float, high: float, suffix: str = "") -> str:
    """Return an interval, which may be open."""
    if math.isinf(high):
        return (
            f"at least {number(low)}{suffix}" if 0 < low < math.inf else "∞" if low else "unknown"
        )
    return f"{number(low)} to {number(high)}{suffix}"


def estimate_text(estimate: Estimate, suffix: str = "") -> str:
    """Return a value and its interval, or only a lower bound where there is no upper one."""
    value, low, high = estimate
    if math.isinf(high):
        return range_text(low, high, suffix)
    return f"{number(value)}{suffix} ({range_text(low, high)})"


def motif(forward: str, feedback: str) -> str:
    """Name the motif, as far as both links are known."""
    if UNCLEAR not in (forward, feedback):
        return _MOTIFS[forward, feedback]
    return UNCLEAR if forward == UNCLEAR else f"{_MOTIFS[forward, 'none']}, feedback unclear"


def named_links(findings: Findings) -> tuple[str, str]:
    """Return how z acts on x and x on z. The tests that name them assume that the model suits."""
    return (UNCLEAR, UNCLEAR) if findings.check.misses else findings.circuit.links


def link_text(link: str, regulator: str, target: str) -> str:
    """Return how one gene acts on the other."""
    verbs = {"activation": "activates", "repression": "represses", "mixed": "acts both ways on"}
    if link == UNCLEAR:
        return f"The data do not show how {regulator} acts on {target}"
    return f"{regulator} {verbs[link]} {target}"


def feedback_text(p: float) -> str:
    """Return the outcome of the test of model C against B."""
    shown = "p < 0.001" if p < 0.001 else f"p = {p:.2g}"
    return f"{'Evidence' if p < SIGNIFICANCE else 'No evidence'} of feedback ({shown})"


def verdict(traces: Traces, findings: Findings) -> str:
    """Return the outcome of the check."""
    if findings.check.misses:
        return "The model does not suit these data, so all that it estimates is only rough."
    if findings.is_undetermined:
        return (
            "The check finds no miss, but these data are too few or too coarse to fix the circuit."
        )
    longest = time_text(findings.check.predicted[-1, 0], traces.unit)
    return f"The model suits these data: no miss beyond chance, at delays up to {longest}."


def warnings(traces: Traces, findings: Findings) -> list[str]:
    """Return where the model misses, with likely causes, and then what else limits the result."""
    # Causes first: the information and the memory miss because of them.
    misses = sorted(findings.check.misses, key=lambda miss: miss.kind in ("information", "memory"))
    texts = [_miss_text(traces, miss) for miss in misses]
    if misses and misses[0].kind in ("information", "memory"):
        texts[-1] += " Likely causes: a hidden step between on and off, or a third regulator."
    if misses and findings.scale_cells:
        texts.append("Scaling each cell can itself cause a miss, where cells seldom switch.")
    return [*filter(None, [identical_channels_warning(traces)]), *texts, *_limits(traces, findings)]


def _miss_text(traces: Traces, miss: Miss) -> str:
    name, other = traces.names[miss.channel], traces.names[1 - miss.channel]
    seen, expected = miss.observed, miss.expected
    if miss.kind in ("levels", "paces") and seen < expected:
        return (
            "Cells are more alike than random switching would make them. "
            "Likely cause: they all follow one stimulus, or a clock."
        )
    shares = f"{seen:+.1%} from the first third of the time to the last (model: {expected:+.1%})"
    spreads = f"spreads by {seen:.1%} between cells (model: {expected:.1%})"
    bits = f"{number(seen**2)} bit where the model predicts {number(expected**2)}"
    if seen * expected < 0:
        bits += ", and the correlation has the other sign"
    delay = f"At a delay of {time_text(miss.delay, traces.unit)}"
    return {
        "information": f"{delay}, {other} tells about {name} {bits}.",
        "memory": f"{delay}, {name} tells about its own past {bits}.",
        "drift": f"The share of frames with {name} on changes by {shares}. "
        "Likely cause: drift, such as bleaching or the response to a stimulus. "
        "Correct it, or fit a steady stretch.",
        "pace drift": f"The share of frames with a switch changes by {shares}. Likely cause: "
        "the rates or the noise drift. Fit early and late frames apart.",
        "levels": f"The share of frames with {name} on {spreads}. "
        "Differences between cells can pose as information. "
        "If they differ in brightness, scale each cell.",
        "paces": f"The share of frames with a switch {spreads}. Likely cause: a mixture of "
        "fast and slow cells. Fit each kind by itself.",
        "trend": f"The levels of {name} drift by {seen:+.0%} of their step over the experiment. "
        "Likely cause: bleaching or a changing background. Correct it first.",
        "smooth": f"Within a level, {name} is correlated from frame to frame ({seen:.2f}), "
        "which noise is not. "
        "Likely cause: it is graded, with no two levels, or cells differ in brightness.",
    }[miss.kind]


def _limits(traces: Traces, findings: Findings) -> list[str]:
    texts = [note for note in traces.notes if note.endswith(OUTLIER_NOTE)]
    for name in np.array(traces.names)[np.less(findings.switches, FEW_SWITCHES)]:
        texts.append(
            f"{name} switches fewer than {FEW_SWITCHES} times. Follow more cells, or for longer; "
            "and look whether a stretch of outliers has taken one of its levels."
        )
    for name, levels, readings in zip(traces.names, findings.levels, traces.readings, strict=True):
        at_an_end = np.isin(readings, [np.nanmin(readings), np.nanmax(readings)]).sum()
        if levels.spreads.all() and at_an_end > max(_CUT_OFF * len(readings), 10):
            texts.append(
                f"{name} seems cut off: {at_an_end:,} readings are at its least or greatest value, "
                "which normal noise does not explain. Use the readings before they were clipped."
            )
        if np.ptp(levels.means) < _LEAST_SEPARATION * levels.spreads.mean():
            texts.append(f"{name} has no two clear levels: its noise is over half of their step.")
    is_unseen = findings.posterior.sum(axis=0) < _SEEN
    for state in np.flatnonzero(is_unseen):
        exits = " and ".join(np.array(RATE_NAMES)[state == SOURCES])
        texts.append(
            f"The state (x, z) = {STATE_NAMES[state]} is never seen, "
            f"so the data say little about {exits}."
        )
    low, high = findings.circuit.intervals.T
    for is_chosen, remark in (
        (
            low > 0,
            "is too fast for these frames, so only a lower bound is known. Take frames more often",
        ),
        ((low == 0) & ~is_unseen[SOURCES], "could be anything. Take more frames, or closer ones"),
    ):
        if names := np.array(RATE_NAMES)[np.isinf(high) & is_chosen].tolist():
            texts.append(f"{'Each of ' if names[1:] else ''}{', '.join(names)} {remark}.")
    if not findings.circuit.quantities:
        texts.append(
            "Too few kinds of jump are seen for the fitted circuit to forget its start. "
            "So it has no relaxation rate, and no place under the hull. "
            "Follow cells for longer."
        )
    if traces.cells == 1:
        texts.append("There is only one cell, so nothing shows how cells differ.")
    return texts
