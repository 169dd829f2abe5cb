"""How two channels move together, in a biologist's words. None says that one causes the other."""

from collections.abc import Iterator

import numpy as np

from infodyn.traces.coupling_result import Coupling, peak_index
from infodyn.traces.data import format_count
from infodyn.traces.presentation.quantities import Clock, number, p_text, short_names, signed
from infodyn.traces.result_types import SIGNIFICANCE
from infodyn.traces.unrelated import DRAWS, MIN_PAIRED_CELLS

_MIN_P_VALUE = 1 / (DRAWS + 1)
# Pooling is worth a remark if it changes the correlation by this much.
_NOTABLE_DIFFERENCE = 0.15


def clock_of_delays(found: Coupling) -> Clock:
    """The shortest delay is one frame."""
    return Clock(found.unit, float(found.delays[found.delays > 0][0]))


def sentence(found: Coupling) -> str:
    """Say whether the two move together, with which sign, and which leads."""
    (z, x), r = short_names(found.names), float(found.correlation[peak_index(found)])
    where = "Within cells" if found.cells > 1 else "Within this cell"
    if found.p_value == 1 and found.cells < MIN_PAIRED_CELLS:
        return f"There are too few readings to tell whether {x} moves with {z}"
    if found.p_value >= SIGNIFICANCE:
        return f"{where}, {x} does not move with {z} beyond chance ({p_text(found.p_value)})"
    moves = f"rises with {z}" if r > 0 else f"falls as {z} rises"
    timing = ", at the same time" if found.best_delay == 0 else ", with no clear lead"
    if found.has_clear_lead:
        amount = clock_of_delays(found).text(abs(found.best_delay))
        amount = f"{amount} or more" if found.peaks_at_last_delay else f"about {amount}"
        timing = f" and {'lags' if found.best_delay > 0 else 'leads'} it by {amount}"
    return f"{where}, {x} {moves}{timing} (r = {signed(r)})"


def comparison(found: Coupling) -> str:
    """Say whether the conditions differ; or nothing, if there are not two."""
    if len(found.conditions) < 2:
        return ""
    if found.difference_p is None:
        return f"A comparison needs two conditions with {MIN_PAIRED_CELLS} cells each."
    p = p_text(found.difference_p, _MIN_P_VALUE)
    if found.difference_p >= SIGNIFICANCE:
        return f"The {len(found.conditions)} conditions do not differ beyond chance ({p})."
    peaks = {
        label: float(own.correlation[peak_index(own)])
        for label, own in found.conditions.items()
        if own.cells >= MIN_PAIRED_CELLS
    }
    weakest, *_, strongest = (
        f"“{label}” (r = {signed(peaks[label])})"
        for label in sorted(peaks, key=lambda one: abs(peaks[one]))
    )
    return f"The conditions differ ({p}): it is strongest in {strongest} and weakest in {weakest}."


def remarks(found: Coupling) -> Iterator[str]:
    """Yield what limits the sentence, the worst first."""
    is_coupled, at_zero = found.p_value < SIGNIFICANCE, found.delays == 0
    if found.cells == 1:
        yield (
            "One cell has no others to show its time course. Only a straight trend is taken out, "
            "so a stimulus can pose as coupling, and as information above chance."
        )
    elif min(one.cells for one in found.conditions.values() or [found]) < MIN_PAIRED_CELLS:
        yield (
            f"Fewer than {MIN_PAIRED_CELLS} cells{' of a condition' * bool(found.conditions)} "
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
            f"Pooled, they correlate by {signed(pooled)}. That includes a shared time course, and "
            "lasting differences between cells."
        )


def results(found: Coupling) -> list[list[str]]:
    """Return the numbers, each with its label."""
    rows = [
        ["Within cells", _peak_text(found)],
        ["Pooled, at no delay", f"r = {signed(float(found.pooled[found.delays == 0][0]))}"],
    ]
    if found.p_value < SIGNIFICANCE and np.isfinite(bits := found.implied_bits[peak_index(found)]):
        rows.append(["Bits that r implies", f"{number(bits)} bit, if both signals were normal"])
    for label, own in found.conditions.items():
        rows.append([f"“{label}”, {format_count(own.cells, 'cell')}", _peak_text(own)])
    return rows


def _peak_text(found: Coupling) -> str:
    r, low, high = (
        signed(float(one[peak_index(found)])) for one in (found.correlation, found.low, found.high)
    )
    delay = clock_of_delays(found).text(found.best_delay)
    delay += ", the last one tried" if found.peaks_at_last_delay else ""
    if found.p_value >= SIGNIFICANCE:
        return f"within chance ({p_text(found.p_value)}); the largest r is {r}"
    return f"r = {r} ({low} to {high}) at a delay of {delay}; {p_text(found.p_value, _MIN_P_VALUE)}"
