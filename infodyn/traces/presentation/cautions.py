"""Where a fit misses and why, and what else limits it. Each cause is told once, the worst first."""

from collections.abc import Iterator

import numpy as np

from infodyn.circuit.network import RATE_NAMES, SOURCES, STATE_NAMES
from infodyn.traces.data import Traces, identical_channels_warning
from infodyn.traces.preparation import OUTLIER_NOTE
from infodyn.traces.presentation.quantities import clock_of, number, short_names
from infodyn.traces.result_types import FEW_SWITCHES, Findings, Miss

# A state counts as never seen if the frames that were in it add up to less than this.
_SEEN = 0.5
# Levels that are closer than so many standard deviations make a histogram with one peak.
_MIN_SEPARATION = 2
# A channel counts as cut off if this share of its readings have its least or its greatest value.
_CUT_OFF = 0.03
# Misses with one topic would repeat each other, so only the worst of them is told.
_TOPICS = {
    "information": "delays",
    "memory": "delays",
    "drift": "drift",
    "trend": "drift",
    "pace drift": "pace",
    "levels": "brightness",
    "paces": "mixture",
    "smooth": "graded",
}


def warnings(traces: Traces, findings: Findings) -> list[str]:
    """Return where the model misses, with likely causes, and then what else limits the result."""
    worst: dict[str, Miss] = {}
    of_cells = [miss for miss in findings.check.misses if miss.kind in ("levels", "paces")]
    for miss in findings.check.misses:
        # Cells are either too alike or too different, as the worst miss between cells has it.
        if miss not in of_cells or _are_cells_alike(miss) == _are_cells_alike(of_cells[0]):
            worst.setdefault(_topic(miss), miss)
    # Causes first: the model drifts, and misses the information and the memory, because of them.
    topics = sorted(worst, key=lambda topic: topic in ("delays", "model"))
    texts = [_miss_text(traces, worst[topic]) for topic in topics]
    if topics[:1] == ["delays"]:
        texts[0] += " Likely causes: a hidden step between on and off, or a third regulator."
    if topics and findings.scale_cells:
        texts.append("Scaling each cell can itself cause a miss, where cells seldom switch.")
    return [*filter(None, [identical_channels_warning(traces)]), *texts, *_limits(traces, findings)]


def _topic(miss: Miss) -> str:
    if _is_drift_of_model(miss):
        return "model"
    return "alike" if _are_cells_alike(miss) else _TOPICS[miss.kind]


def _are_cells_alike(miss: Miss) -> bool:
    return miss.kind in ("levels", "paces") and miss.observed < miss.expected


def _is_drift_of_model(miss: Miss) -> bool:
    return miss.kind in ("drift", "pace drift") and abs(miss.observed) < abs(miss.expected)


def _miss_text(traces: Traces, miss: Miss) -> str:
    names = short_names(traces.names)
    name, other = names[miss.channel], names[1 - miss.channel]
    seen, expected = miss.observed, miss.expected
    event = "a switch" if miss.kind in ("pace drift", "paces") else f"{name} on"
    if _is_drift_of_model(miss):
        return (
            f"The fitted model drifts more than the data do: its share of frames with {event} "
            f"changes by {expected:+.1%} from the first third of the time to the last, and theirs "
            f"by {seen:+.1%}."
        )
    if _are_cells_alike(miss):
        return (
            "Cells are more alike than random switching would make them. "
            "Likely cause: they all follow one stimulus, or a clock."
        )
    shares = f"{seen:+.1%} from the first third of the time to the last (model: {expected:+.1%})"
    spreads = f"spreads by {seen:.1%} between cells (model: {expected:.1%})"
    bits = f"{number(seen**2)} bit where the model predicts {number(expected**2)}"
    if seen * expected < 0:
        bits += ", and the correlation has the other sign"
    delay = f"At a delay of {clock_of(traces).text(miss.delay)}"
    return {
        "information": f"{delay}, {other} tells about {name} {bits}.",
        "memory": f"{delay}, {name} tells about its own past {bits}.",
        "drift": f"The share of frames with {name} on changes by {shares}. "
        "Likely cause: drift, such as bleaching or the response to a stimulus. "
        "Correct it, or choose a steady stretch of time.",
        "pace drift": f"The share of frames with a switch changes by {shares}. Likely cause: "
        "the rates or the noise drift. Fit an early and a late stretch of time apart.",
        "levels": f"The share of frames with {name} on {spreads}. "
        "Differences between cells can pose as information. "
        "If they differ in brightness, scale each cell.",
        "paces": f"The share of frames with a switch {spreads}. Likely cause: a mixture of "
        "fast and slow cells. Fit each kind by itself.",
        "trend": f"The levels of {name} drift by {seen:+.0%} of their step over the experiment. "
        "Likely cause: bleaching or a changing background. Correct it first.",
        "smooth": f"Within a level, {name} is correlated from frame to frame ({seen:.2f}), "
        "which noise is not. "
        "Likely cause: it is graded, with more than two levels.",
    }[miss.kind]


def _limits(traces: Traces, findings: Findings) -> Iterator[str]:
    names = np.array(short_names(traces.names))
    if few := names[np.less(findings.switches, FEW_SWITCHES)].tolist():
        yield (
            f"{_each(few)} switches fewer than {FEW_SWITCHES} times. Follow more cells, or for "
            "longer; and look whether a stretch of outliers has taken one of the levels."
        )
    yield from _limits_of_rates(findings)
    is_noisy = np.array([levels.spreads.all() for levels in findings.levels])
    at_an_end = [np.isin(one, [np.nanmin(one), np.nanmax(one)]).sum() for one in traces.readings]
    if cut := names[is_noisy & np.greater(at_an_end, max(_CUT_OFF * traces.frames, 10))].tolist():
        yield (
            f"{_each(cut)} seems cut off: many readings are at its least or greatest value, "
            "which normal noise does not explain. Use the readings before they were clipped."
        )
    overlap = [np.ptp(one.means) < _MIN_SEPARATION * one.spreads.mean() for one in findings.levels]
    if blurred := names[overlap].tolist():
        yield f"{_each(blurred)} has no two clear levels: its noise is over half of their step."
    yield from (note for note in traces.notes if note.endswith(OUTLIER_NOTE))
    if traces.cells == 1:
        yield "There is only one cell, so nothing shows how cells differ."


def _limits_of_rates(findings: Findings) -> Iterator[str]:
    is_unseen = findings.posterior.sum(axis=0) < _SEEN
    low, high = findings.circuit.intervals.T
    rates = np.array(RATE_NAMES)
    if states := np.array(STATE_NAMES)[is_unseen].tolist():
        yield (
            f"{_each([f'(x, z) = {state}' for state in states])} is never seen, "
            f"so the data say little about {', '.join(rates[is_unseen[SOURCES]])}."
        )
    if fast := rates[np.isinf(high) & (low > 0)].tolist():
        remedy = "so only a lower bound is known. Take frames more often"
        yield f"{_each(fast)} is too fast for these frames, {remedy}."
    if free := rates[np.isinf(high) & (low == 0) & ~is_unseen[SOURCES]].tolist():
        yield f"{_each(free)} could be anything. Take more frames, or closer ones."
    if not findings.circuit.quantities:
        yield (
            "Too few kinds of jump are seen for the fitted circuit to forget its start. "
            "So it has no relaxation rate, and no place under the hull. Follow cells for longer."
        )


def _each(names: list[str]) -> str:
    return f"Each of {', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]
