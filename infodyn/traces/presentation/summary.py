"""`Presentation`: all that the page, the report and the command line show, as plain data."""

import math
import re
from typing import NotRequired, TypedDict

from infodyn.circuit.network import JUMPS
from infodyn.circuit.rates import Rates
from infodyn.traces.data import Traces, chosen_stretch, identical_channels_warning
from infodyn.traces.information import MeasuredInformation
from infodyn.traces.presentation import figures, wording
from infodyn.traces.presentation.figures import Figure, conditions_figure, coupling_figure
from infodyn.traces.presentation.formatting import (
    format_estimate,
    format_number,
    format_range,
    format_selection,
    format_size,
    short_names,
    trace_clock,
)
from infodyn.traces.results import CorrelationCurve, Findings, reported_quantities, withheld_reasons

# The figures, in their order. The last three come from the fit alone.
TITLES = {
    "coupling": "Do the two move together?",
    "traces": "Some cells over time",
    "conditions": "By condition",
    "information": "Information in the readings",
    "levels": "The two levels",
    "network": "The fitted circuit",
    "hull": "Against the best",
}
FIGURES_OF_FIT = ("levels", "network", "hull")
SHOWN_REMARKS = 2

# As much of a name as the diagram of the motif has room for, and as a row of the rates has.
_NAME_IN_MOTIF, _NAME_IN_RATES = 8, 12
# The cells' first frames are worth a remark if they are this many, and carry this many bits more.
_MIN_CELLS_OF_START, _NOTABLE_BITS = 10, 0.1


class Panel(TypedDict):
    """A figure, and a line on how to read it."""

    figure: Figure
    caption: str


class Answer(TypedDict):
    """A headline with a line under it, the worst caveats, those that fold away, and the numbers."""

    headline: str
    line: str
    remarks: list[str]
    folded: list[str]
    results: list[list[str]]


class FitAnswer(Answer):
    """`rates` is a table with a header. Only a fit that is not rough has a `circuit` to open."""

    is_rough: bool
    rates: list[list[str]]
    circuit: dict[str, object] | None


class Presentation(TypedDict):
    """All that is shown of an analysis. `answer` needs no model; `settings` are labelled.

    `grouped_by` is a column that is worth comparing by.
    """

    files: list[str]
    size: str
    grouped_by: str | None
    answer: Answer
    fit: NotRequired[FitAnswer]
    panels: dict[str, Panel]
    notes: list[str]
    settings: list[list[str]]


def present_measurement(
    traces: Traces, found: CorrelationCurve, measured: MeasuredInformation, scale_cells: bool
) -> Presentation:
    """Build the presentation of the model-free results."""
    remarks = [
        *filter(None, [identical_channels_warning(traces)]),
        *wording.coupling_remarks(found),
    ]
    panels = {
        "coupling": Panel(
            figure=coupling_figure(found),
            caption="Within cells, each time's mean and each cell's are taken out. Pooled, a "
            "stimulus or unequal brightness counts too.",
        ),
        "traces": traces_panel(traces, is_scaled=scale_cells),
        "information": Panel(
            figure=figures.information_figure(traces, measured, None),
            caption="What a later output tells about the input; “exchanged” swaps the two. Chance "
            "allows for a shared time course, but not for groups or unequal brightness.",
        ),
    }
    if len(found.conditions) > 1:
        caption = "The correlation within cells. Each condition has its own time course taken out."
        panels["conditions"] = Panel(figure=conditions_figure(found), caption=caption)
    return Presentation(
        files=list(traces.files),
        size=" ".join(
            filter(None, [format_size(traces), format_selection(traces), _names_text(traces)])
        ),
        grouped_by=found.grouped_by,
        answer=Answer(
            headline=wording.coupling_headline(found),
            line=wording.conditions_comparison(found),
            remarks=remarks[:SHOWN_REMARKS],
            folded=remarks[SHOWN_REMARKS:],
            results=[
                *wording.coupling_rows(found),
                ["Most in the readings", _information_peak_text(traces, measured)],
            ],
        ),
        panels=panels,
        notes=list(traces.notes),
        settings=[
            ["Input z", traces.names[0]],
            ["Output x", traces.names[1]],
            ["Each cell scaled", "yes" if scale_cells else "no"],
        ],
    )


def traces_panel(traces: Traces, *, is_scaled: bool = False) -> Panel:
    """Return some cells' readings as they were read."""
    caption = "A row for each of the longest cells. Each should look like one cell over time."
    figure = figures.traces_figure(traces, None, is_scaled=is_scaled)
    return {"figure": figure, "caption": caption + _stretch_caption(traces)}


def _stretch_caption(traces: Traces) -> str:
    return " Only the shaded stretch is used." * any(map(math.isfinite, chosen_stretch(traces)))


def _names_text(traces: Traces) -> str:
    (z, x), (whole_z, whole_x) = short_names(traces.names), traces.names
    return "" if (z, x) == traces.names else f"{z} is {whole_z}, and {x} is {whole_x}."


def _information_peak_text(traces: Traces, measured: MeasuredInformation) -> str:
    best = int(measured.delays.searchsorted(measured.best_delay))
    bits, chance = measured.bits[best], measured.chance_at_any_delay
    if bits <= chance:
        return (
            f"within chance: {format_number(bits)} bit, where chance reaches "
            f"{format_number(chance)}"
        )
    text = f"{format_number(bits)} bit ({format_range(measured.low[best], measured.high[best])})"
    text += f" at a delay of {trace_clock(traces).text(measured.best_delay)}"
    text += ", the last one tried" if measured.peaks_at_last_delay else ""
    return f"{text}; chance reaches {format_number(chance)}"


def add_fit(
    first: Presentation,
    traces: Traces,
    rates: Rates,
    tau: float,
    measured: MeasuredInformation,
    findings: Findings,
) -> Presentation:
    """Return `first` with a fit's text and figures added. Withheld results are left out."""
    verdict, warnings = (
        wording.fit_verdict(traces, findings),
        wording.fit_warnings(traces, findings),
    )
    warnings = [one for one in warnings if one not in first["answer"]["remarks"]]
    is_placed = "share" not in withheld_reasons(findings)
    remarks = [*_start_remark(traces, findings), *warnings] if is_placed else warnings
    shown = SHOWN_REMARKS if findings.is_rough else len(remarks)
    answer = FitAnswer(
        headline=_share_text(findings, tau) if is_placed else verdict,
        line=verdict if is_placed else "",
        remarks=remarks[:shown],
        folded=remarks[shown:],
        results=[*_quantity_rows(traces, tau, findings), *_wiring_rows(traces, findings)],
        is_rough=findings.is_rough,
        rates=_rate_table(traces, rates, findings),
        circuit=None if findings.is_rough else _explore_circuit(traces, rates, tau),
    )
    return first | {
        "fit": answer,
        "panels": first["panels"] | _fit_panels(traces, rates, tau, measured, findings),
        "settings": [*first["settings"], ["τ", f"{tau:g}"], ["Seed", str(findings.seed)]],
    }


def _share_text(findings: Findings, tau: float) -> str:
    value, low, high = (
        f"{100 * part:.0f}" if part >= 0.01 else f"{100 * part:.1f}".removesuffix(".0")
        for part in findings.circuit.quantities["share"]
    )
    return f"{value}% ({low} to {high}) of the best known at τ = {tau:g}, in the stationary state"


def _start_remark(traces: Traces, findings: Findings) -> list[str]:
    own, stationary = findings.circuit.bits_from_start or 0, findings.circuit.quantities["bits"]
    if traces.cells < _MIN_CELLS_OF_START or own < stationary.high + _NOTABLE_BITS:
        return []
    return [
        f"The cells did not begin in the stationary state. From their own start the circuit "
        f"carries {format_number(own)} bit, and in that state {stationary.value:.2g}."
    ]


def _quantity_rows(traces: Traces, tau: float, findings: Findings) -> list[list[str]]:
    clock, reasons = trace_clock(traces), withheld_reasons(findings)
    known, rough = reported_quantities(findings), ", rough" if findings.is_rough else ""
    return [
        [label + rough, format_estimate(known[name], unit)]
        if name in known
        else [label, f"Cannot be judged: {reasons[name]}."]
        for name, label, unit in (
            ("bits", f"Stationary bits at τ = {tau:g}", " bit"),
            ("relaxation_rate", "Relaxation rate λ", f" per {clock.one}"),
            ("peak_delay", "Best delay t*", f" {clock.many}"),
            ("dissipation", "Dissipation", " nats"),
        )
    ]


def _wiring_rows(traces: Traces, findings: Findings) -> list[list[str]]:
    if reason := withheld_reasons(findings).get("motif"):
        return [["Motif and feedback", f"Cannot be judged: {reason}."]]
    (z, x), (forward, feedback) = short_names(traces.names), findings.circuit.links
    links = f"{wording.link_text(forward, z, x)}. {wording.link_text(feedback, x, z)}."
    return [
        ["Motif, in this model", f"{wording.motif_name(forward, feedback).capitalize()}. {links}"],
        ["Feedback", wording.feedback_text(findings.circuit.feedback_p)],
    ]


def _rate_table(traces: Traces, rates: Rates, findings: Findings) -> list[list[str]]:
    names, reasons = (
        dict(zip("zx", short_names(traces.names, _NAME_IN_RATES), strict=True)),
        withheld_reasons(findings),
    )
    fit = "rough fit" if findings.is_rough else "fit"
    rows = [[f"per {trace_clock(traces).one}", "meaning", fit, "95% interval", "counted"]]
    columns = JUMPS, rates.to_array(), findings.circuit.intervals, findings.counted_rates
    for jump, rate, (low, high), counted in zip(*columns, strict=True):
        meaning = re.sub(r"\b[zx]\b", lambda gene: names[gene[0]], jump.meaning)
        value = "–" if jump.name in reasons else format_number(rate)
        rows.append([jump.name, meaning, value, format_range(low, high), format_number(counted)])
    return rows


def _explore_circuit(traces: Traces, rates: Rates, tau: float) -> dict[str, object]:
    z, x = (re.sub(r"[<>&]", "", name) for name in short_names(traces.names, _NAME_IN_MOTIF))
    is_unnamed = z.lower() in ("z", "input") and x.lower() in ("x", "output")
    names = None if is_unnamed else {"z": z, "x": x}
    return {"rates": rates.to_array().tolist(), "tau": tau, "unit": traces.unit, "names": names}


def _fit_panels(
    traces: Traces, rates: Rates, tau: float, measured: MeasuredInformation, findings: Findings
) -> dict[str, Panel]:
    rough = "This is only rough. " if findings.is_rough else ""
    place = f"{rough}The circuit without noise, under the best that any circuit is known to do."
    reason = withheld_reasons(findings).get("bits")
    return {
        "traces": {
            "figure": figures.traces_figure(traces, findings, is_scaled=findings.scale_cells),
            "caption": "Each row is one cell. Dots are readings, and lines the levels that the fit "
            f"infers.{_stretch_caption(traces)}",
        },
        "levels": {
            "figure": figures.levels_figure(traces, findings),
            "caption": "Where the two levels overlap, a threshold (dotted) misreads frames.",
        },
        "information": {
            "figure": figures.information_figure(traces, measured, findings.check),
            "caption": "What a later output tells about the input; “exchanged” swaps the two. The "
            "prediction is for the fitted circuit seen through the same noise.",
        },
        "network": {
            "figure": figures.network_figure(
                rates, findings.circuit.intervals, trace_clock(traces)
            ),
            "caption": f"{rough}The input is z and the output x. Thick arrows are fast.",
        },
        "hull": {
            "figure": figures.hull_figure(findings, tau),
            "caption": f"There is no curve: {reason}." if reason else place,
        },
    }
