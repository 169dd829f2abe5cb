"""Results in plain words: the coupling, the verdict of a fit, its motif, and its warnings."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from infodyn.circuit.network import RATE_NAMES, SOURCES, STATE_NAMES
from infodyn.circuit.topology import REGULATIONS, Topology
from infodyn.traces.data import Traces, format_count, identical_channels_warning
from infodyn.traces.permutation import DRAWS, MIN_PERMUTED_CELLS
from infodyn.traces.preparation import OUTLIER_NOTE
from infodyn.traces.presentation.formatting import (
    delay_clock,
    format_correlation,
    format_number,
    format_p_value,
    short_names,
    trace_clock,
)
from infodyn.traces.results import (
    MIN_SWITCHES,
    SIGNIFICANCE,
    UNCLEAR,
    CorrelationCurve,
    Findings,
    Miss,
    condition_contrasts,
    peak_correlation,
    peak_index,
    withheld_reasons,
)

_MIN_P_VALUE = 1 / (DRAWS + 1)
# Pooling is worth a remark if it changes the correlation by this much.
_NOTABLE_DIFFERENCE = 0.15
# The sizes of r at which its adjective changes.
_VERY_WEAK, _WEAK, _STRONG = 0.1, 0.3, 0.6

_MOTIFS: dict[tuple[str, str], str] = {
    (one, other): Topology(one, other).name for one in REGULATIONS for other in REGULATIONS
}

# A state counts as never seen if the frames that were in it add up to less than this.
_SEEN = 0.5
# Levels that are closer than this many standard deviations make a histogram with one peak.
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


def coupling_headline(found: CorrelationCurve) -> str:
    """Return the sentence on whether the two move together, or on how conditions differ in that."""
    if _zigzags(found):
        return "The readings zigzag from frame to frame, so they cannot show how two signals move"
    if contrasts := condition_contrasts(found):
        labels, kinds = contrasts[0]
        first, second = (
            f"“{label}”, {_brief_finding(found.conditions[label])}" for label in labels
        )
        return f"The conditions differ in {_join_words(kinds)}: in {first}; in {second}"
    if found.differs_in:
        return "The conditions differ in the shape of their curves, but not clearly in their peaks"
    z, x = short_names(found.names)
    where = "within cells" if found.cells > 1 else "within this cell"
    if found.p_value == 1 and found.cells < MIN_PERMUTED_CELLS:
        return f"There are too few readings to tell whether {x} moves with {z}"
    if found.p_value < SIGNIFICANCE:
        return f"{where.capitalize()}, {_coupled_text(found)}"
    p, bound = format_p_value(found.p_value), _correlation_bound(found)
    if bound < _WEAK:
        return (
            f"There is no evidence that {x} moves with {z} {where}: any correlation is weak "
            f"(|r| < {format_correlation(bound)}, {p})"
        )
    cause = "within chance"
    if found.adjusted_correlation is not None:
        cause = "what cells with different time courses can give"
    return (
        f"These data cannot tell whether {x} moves with {z} {where}: "
        f"r = {format_correlation(peak_correlation(found))} is {cause} ({p})"
    )


def _zigzags(found: CorrelationCurve) -> bool:
    """Return whether the correlation is high, and changes its sign with each frame of delay."""
    near = found.correlation[max((zero := len(found.delays) // 2) - 2, 0) : zero + 3]
    return found.p_value < SIGNIFICANCE and bool((near[1:] * near[:-1] < -2 * _WEAK**2).all())


def _coupled_text(found: CorrelationCurve) -> str:
    """Return the sign, the strength and the lead of a coupling that the test has found."""
    (z, x), r = short_names(found.names), peak_correlation(found)
    size = round(abs(r), 2)
    how = " only very weakly" if size < _VERY_WEAK else " only weakly" if size < _WEAK else ""
    strength = "" if how else ", strong" if size >= _STRONG else ", moderate"
    moves = f"rises{how} with {z}" if r > 0 else f"falls{how} as {z} rises"
    timing = ", at the same time" if found.best_delay == 0 else ", with no clear lead"
    if found.has_clear_lead:
        amount = delay_clock(found).text(abs(found.best_delay))
        amount = f"{amount} or more" if found.peaks_at_last_delay else f"about {amount}"
        timing = f" and {'lags' if found.best_delay > 0 else 'leads'} it by {amount}"
    return f"{x} {moves}{timing} (r = {format_correlation(r)}{strength})"


def _brief_finding(found: CorrelationCurve) -> str:
    if found.p_value < SIGNIFICANCE:
        return _coupled_text(found)
    return f"there is no evidence of coupling ({format_p_value(found.p_value)})"


def _correlation_bound(found: CorrelationCurve) -> float:
    """Return the largest |r| in the band, rounded up."""
    return math.ceil(100 * float(max(found.high.max(), -found.low.min()))) / 100


def _join_words(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def conditions_comparison(found: CorrelationCurve) -> str:
    """Return the sentence on the test between conditions, or "" for under two."""
    count = len(found.conditions)
    if count < 2:
        return ""
    if found.difference_p is None:
        return (
            f"A test of the difference needs two conditions with {MIN_PERMUTED_CELLS} cells each."
        )
    p = format_p_value(found.difference_p, _MIN_P_VALUE)
    if found.difference_p >= SIGNIFICANCE:
        return f"There is no evidence that the {count} conditions differ ({p})."
    text = f"The {count} conditions differ in {_join_words(found.differs_in)} ({p})."
    return text + " The headline names the clearest pair." * (count > 2 and "shape" not in text)


def _group_remarks(found: CorrelationCurve) -> Iterator[str]:
    if found.grouped_by is not None:
        yield (
            f"The groups in “{found.grouped_by}” differ in their time course, so each group's is "
            f"taken out. Compare by “{found.grouped_by}” to see each group's curve."
        )
    if found.hidden_groups:
        sizes = _join_words([f"{size:,}" for size in found.hidden_groups])
        yield (
            f"Groups of {sizes} cells follow different time courses, which would pose as "
            "coupling. Each group's is taken out."
        )
    if found.adjusted_correlation is not None:
        yield (
            "Cells seem to differ in their time course, which can pose as coupling. So the test "
            "leaves out the main differences; without them, r = "
            f"{format_correlation(found.adjusted_correlation)}."
        )


def coupling_remarks(found: CorrelationCurve) -> Iterator[str]:
    """Yield the caveats of the headline, the worst first."""
    is_coupled, at_zero = found.p_value < SIGNIFICANCE and not found.differs_in, found.delays == 0
    if _zigzags(found):
        yield "The rows may alternate between two wavelengths. If so, keep the rows of one."
        return
    yield from _group_remarks(found)
    if found.cells == 1:
        yield (
            "One cell has no others to show its time course. Only a straight trend is taken out, "
            "so a stimulus can pose as coupling. Any trend can pose as information above chance."
        )
    elif min(one.cells for one in found.conditions.values() or [found]) < MIN_PERMUTED_CELLS:
        yield (
            f"Fewer than {MIN_PERMUTED_CELLS} cells{' of a condition' * bool(found.conditions)} "
            "cannot be paired in enough ways for a test. Their outputs are shifted in time instead."
        )
    if is_coupled and found.peaks_at_last_delay:
        yield "The peak is at the longest delay that these traces allow; it may lie further out."
    if is_coupled and found.has_clear_lead:
        yield "A lead is no cause: both may follow a third signal."
    elif is_coupled and found.best_delay == 0:
        yield "A peak at no delay may be shared noise, as from segmentation or bleed-through."
    pooled, within = float(found.pooled[at_zero][0]), float(found.correlation[at_zero][0])
    if abs(pooled) - abs(within) > _NOTABLE_DIFFERENCE:
        yield (
            f"Pooled, they correlate by {format_correlation(pooled)}. That includes a shared time "
            "course, and lasting differences between cells."
        )


def coupling_rows(found: CorrelationCurve) -> list[list[str]]:
    """Return the numbers, each with its label."""
    rows = [
        ["Within cells, all conditions" if found.conditions else "Within cells", _peak_text(found)],
        [
            "Pooled, at no delay",
            f"r = {format_correlation(float(found.pooled[found.delays == 0][0]))}",
        ],
    ]
    bits = found.implied_bits[peak_index(found)]
    if found.p_value < SIGNIFICANCE and np.isfinite(bits) and not found.differs_in:
        rows.append(
            ["Bits that r implies", f"{format_number(bits)} bit, if both signals were normal"]
        )
    for label, own in found.conditions.items():
        rows.append([f"“{label}”, {format_count(own.cells, 'cell')}", _peak_text(own)])
    return rows


def _peak_text(found: CorrelationCurve) -> str:
    r, low, high = (
        format_correlation(float(one[peak_index(found)]))
        for one in (found.correlation, found.low, found.high)
    )
    delay = delay_clock(found).text(found.best_delay)
    delay += ", the last one tried" if found.peaks_at_last_delay else ""
    if found.p_value >= SIGNIFICANCE:
        return f"within chance ({format_p_value(found.p_value)}); the largest r is {r}"
    return (
        f"r = {r} ({low} to {high}) at a delay of {delay}; "
        f"{format_p_value(found.p_value, _MIN_P_VALUE)}"
    )


def motif_name(forward: str, feedback: str) -> str:
    """Name the motif, as far as both links are known."""
    if UNCLEAR not in (forward, feedback):
        return _MOTIFS[forward, feedback]
    return UNCLEAR if forward == UNCLEAR else f"{_MOTIFS[forward, 'none']}, feedback unclear"


def named_links(findings: Findings) -> tuple[str, str]:
    """Return how z acts on x and x on z, as far as the fit supports that."""
    return (UNCLEAR, UNCLEAR) if "links" in withheld_reasons(findings) else findings.circuit.links


def link_text(link: str, regulator: str, target: str) -> str:
    """Return how one gene acts on the other."""
    verbs = {"activation": "activates", "repression": "represses", "mixed": "acts both ways on"}
    if link == UNCLEAR:
        return f"The data do not show how {regulator} acts on {target}"
    return f"{regulator} {verbs[link]} {target}"


def feedback_text(p: float) -> str:
    """Return the outcome of the test of model C against B."""
    return f"{'Evidence' if p < SIGNIFICANCE else 'No evidence'} of feedback ({format_p_value(p)})"


def fit_verdict(traces: Traces, findings: Findings) -> str:
    """Return the outcome of the check."""
    if findings.check.misses:
        return (
            "The four-state model does not suit these data, so it cannot name or place a circuit."
        )
    if findings.is_undetermined:
        return (
            "The check finds no miss, but these data are too few or too coarse to fix the circuit."
        )
    longest = trace_clock(traces).text(findings.check.predicted[-1, 0])
    return f"The model suits these data: no miss beyond chance, at delays up to {longest}."


def fit_warnings(traces: Traces, findings: Findings) -> list[str]:
    """Return the model's misses with their likely causes, and then other limitations."""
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
    return [
        *filter(None, [identical_channels_warning(traces)]),
        *texts,
        *_data_limitations(traces, findings),
    ]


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
    bits = f"{format_number(seen**2)} bit where the model predicts {format_number(expected**2)}"
    if seen * expected < 0:
        bits += ", and the correlation has the other sign"
    delay = f"At a delay of {trace_clock(traces).text(miss.delay)}"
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


def _data_limitations(traces: Traces, findings: Findings) -> Iterator[str]:
    names = np.array(short_names(traces.names))
    if few := names[np.less(findings.switches, MIN_SWITCHES)].tolist():
        yield (
            f"{_join_subjects(few)} switches fewer than {MIN_SWITCHES} times. Follow more cells, "
            "or for longer; and look whether a stretch of outliers has taken one of the levels."
        )
    yield from _rate_limitations(findings)
    is_noisy = np.array([levels.spreads.all() for levels in findings.levels])
    at_an_end = [np.isin(one, [np.nanmin(one), np.nanmax(one)]).sum() for one in traces.readings]
    if cut := names[is_noisy & np.greater(at_an_end, max(_CUT_OFF * traces.frames, 10))].tolist():
        yield (
            f"{_join_subjects(cut)} seems cut off: many readings are at its least or greatest "
            "value, which normal noise does not explain. Use the readings before they were "
            "clipped."
        )
    overlap = [np.ptp(one.means) < _MIN_SEPARATION * one.spreads.mean() for one in findings.levels]
    if blurred := names[overlap].tolist():
        subject = _join_subjects(blurred)
        yield f"{subject} has no two clear levels: its noise is over half of their step."
    yield from (note for note in traces.notes if note.endswith(OUTLIER_NOTE))
    if traces.cells == 1:
        yield "There is only one cell, so nothing shows how cells differ."


def _rate_limitations(findings: Findings) -> Iterator[str]:
    is_unseen = findings.posterior.sum(axis=0) < _SEEN
    low, high = findings.circuit.intervals.T
    rates = np.array(RATE_NAMES)
    if states := np.array(STATE_NAMES)[is_unseen].tolist():
        yield (
            f"{_join_subjects([f'(x, z) = {state}' for state in states])} is never seen, "
            f"so the data say little about {', '.join(rates[is_unseen[SOURCES]])}."
        )
    if fast := rates[np.isinf(high) & (low > 0)].tolist():
        remedy = "so only a lower bound is known. Take frames more often"
        yield f"{_join_subjects(fast)} is too fast for these frames, {remedy}."
    if free := rates[np.isinf(high) & (low == 0) & ~is_unseen[SOURCES]].tolist():
        yield f"{_join_subjects(free)} could be anything. Take more frames, or closer ones."
    if not findings.circuit.quantities:
        yield (
            "Too few kinds of jump are seen for the fitted circuit to forget its start. "
            "So it has no relaxation rate, and no place under the hull. Follow cells for longer."
        )


def _join_subjects(names: list[str]) -> str:
    return f"Each of {_join_words(names)}" if names[1:] else names[0]
