"""What is done to readings before any estimate: outliers, scaling each cell, and thresholds."""

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.validation import brief
from infodyn.traces.data import (
    Flags,
    Traces,
    format_count,
    frame_interval,
    is_first_frame,
    replace_readings,
)

# Readings are outliers if they lie this many widths of the central 98% beyond them, for this many
# frames in a row at most. A rare state that lasts longer is not taken for them.
_OUTLIER_WIDTHS, _CENTRAL, _MAX_OUTLIER_FRAMES = 3, (0.01, 0.99), 3
# Many spikes would widen those 98%. So all that lie as far beyond the central 90% are outliers, if
# on average they last fewer frames than this.
_CENTRAL_IF_MANY, _MEAN_RUN_OF_SPIKES = (0.05, 0.95), 1.3
OUTLIER_NOTE = "brief readings far beyond all others."


def require_traces(traces: object) -> Traces:
    """Return the argument if it is `Traces`."""
    if not isinstance(traces, Traces):
        message = f"traces must come from read_traces or Traces, not {brief(traces)}."
        raise InputError("traces", message)
    return traces


def prepare_traces(traces: Traces, scale_cells: bool) -> Traces:
    """Return the traces as they are analysed, with a note on each change, or say why they can't."""
    readings, notes = traces.readings.copy(), []
    for field, name, channel in zip(("input", "output"), traces.names, readings, strict=True):
        _check_varies(field, name, channel)
        if (outliers := _outliers(channel, traces)).any():
            channel[outliers] = np.nan
            count = format_count(int(outliers.sum()), "outlier")
            notes.append(f"Left out {count} of {name}: {OUTLIER_NOTE}")
        if scale_cells and not is_two_valued(channel):
            channel[:] = _standardize_by_cell(traces, channel)
            _check_varies(field, f"Within each cell, {name}", channel)
            notes.append(f"In each cell, {name} is scaled to a mean of 0 and a spread of 1.")
    result = replace_readings(traces, readings, *notes)
    check_traces(result)
    return result


def check_traces(traces: Traces) -> None:
    """Reject traces from which nothing can be estimated."""
    for field, name, channel in zip(
        ("input", "output"), traces.names, traces.readings, strict=True
    ):
        _check_varies(field, name, channel)
    frame_interval(traces)
    has_input, has_output = (np.bincount(traces.cell, ~np.isnan(one)) for one in traces.readings)
    if not (has_input * has_output).any():
        raise InputError(
            "cell", "No cell has readings of both channels. Check the column of cells."
        )


def is_two_valued(channel: Floats) -> bool:
    """Return whether a channel is the state itself."""
    present = channel[~np.isnan(channel)]
    return bool(((present == present.min()) | (present == present.max())).all())


def otsu_threshold(channel: Floats) -> float:
    """Return the cut that leaves the least variance within its two sides (Otsu, 1979)."""
    values = np.sort(channel[~np.isnan(channel)])
    below = np.arange(1, len(values))
    between = np.abs(np.cumsum(values - values.mean())[:-1]) / np.sqrt(
        below * (len(values) - below)
    )
    cut = int(np.where(np.diff(values) > 0, between, -1).argmax())
    return float(values[cut] / 2 + values[cut + 1] / 2)


def binarize(traces: Traces) -> Floats:
    """Return each reading as 0 or 1, or as NaN where it is missing."""
    is_on = np.stack([channel > otsu_threshold(channel) for channel in traces.readings])
    return np.where(np.isnan(traces.readings), np.nan, is_on)


def _check_varies(field: str, name: str, channel: Floats) -> None:
    present = channel[~np.isnan(channel)]
    if len(present) == 0:
        raise InputError(field, f"{name} has no reading. Choose another column for the {field}.")
    if present.min() == present.max():
        raise InputError(
            field,
            f"{name} is always {present[0]:g}, so it has no two levels and carries no information. "
            f"Choose another column for the {field}.",
        )


def _outliers(channel: Floats, traces: Traces) -> Flags:
    is_far, run_lengths = _far_from(channel, traces, _CENTRAL_IF_MANY)
    if is_far.any() and run_lengths[is_far].mean() < _MEAN_RUN_OF_SPIKES:
        return is_far
    is_far, run_lengths = _far_from(channel, traces, _CENTRAL)
    return np.asarray(is_far & (run_lengths <= _MAX_OUTLIER_FRAMES))


def _far_from(
    channel: Floats, traces: Traces, quantiles: tuple[float, float]
) -> tuple[Flags, Floats]:
    """Return which readings lie far beyond these quantiles, and for how many frames in a row."""
    low, high = np.nanquantile(channel, quantiles, method="nearest")
    margin = _OUTLIER_WIDTHS * (high - low)
    is_far = ((channel < low - margin) | (channel > high + margin)) & (margin > 0)
    run = np.cumsum(~is_far | is_first_frame(traces))
    return is_far, np.bincount(run, is_far)[run].astype(np.float64)


def _standardize_by_cell(traces: Traces, channel: Floats) -> Floats:
    count = np.maximum(np.bincount(traces.cell, ~np.isnan(channel)), 1)
    centred = channel - (np.bincount(traces.cell, np.nan_to_num(channel)) / count)[traces.cell]
    spread = np.sqrt(np.bincount(traces.cell, np.nan_to_num(centred) ** 2) / count)
    return np.asarray(centred / np.where(spread > 0, spread, 1)[traces.cell])
