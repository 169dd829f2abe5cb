"""All that the page, the report and the command line show of a fit, as plain data."""

from typing import NamedTuple, TypedDict

from infodyn.circuit.network import JUMPS
from infodyn.circuit.rates import Rates
from infodyn.circuit.units import NO_UNIT
from infodyn.traces.data import Traces
from infodyn.traces.measured import MeasuredInformation
from infodyn.traces.presentation import figures, wording
from infodyn.traces.presentation.figures import Figure
from infodyn.traces.presentation.wording import estimate_text, number, range_text, time_text
from infodyn.traces.result_types import FEW_SWITCHES, Findings

TITLES = {
    "traces": "Some cells over time",
    "levels": "The two levels",
    "information": "Information in the readings",
    "network": "The fitted circuit",
    "hull": "Against the best",
}


class Panel(TypedDict):
    """A figure, and a line on how to read it."""

    figure: Figure
    caption: str


class Presentation(NamedTuple):
    """`rates` is a table with a header. `results` and `settings` are texts with their labels."""

    headline: str
    is_rough: bool
    verdict: str
    warnings: list[str]
    results: list[tuple[str, str]]
    rates: list[list[str]]
    panels: dict[str, Panel]
    notes: list[str]
    settings: list[tuple[str, str]]


def present(
    traces: Traces, rates: Rates, tau: float, measured: MeasuredInformation, findings: Findings
) -> Presentation:
    """Word and draw a fit."""
    return Presentation(
        _headline(findings, tau),
        findings.is_rough,
        wording.verdict(traces, findings),
        wording.warnings(traces, findings),
        _results(traces, tau, measured, findings),
        _rate_table(rates, traces.unit, findings),
        _panels(traces, rates, tau, measured, findings),
        list(traces.notes),
        [
            ("Input z", traces.names[0]),
            ("Output x", traces.names[1]),
            ("Time between frames (median)", time_text(findings.interval, traces.unit)),
            ("Each cell scaled", "yes" if findings.scale_cells else "no"),
            ("τ", f"{tau:g}"),
            ("Seed", str(findings.seed)),
        ],
    )


def traces_panel(traces: Traces, findings: Findings | None) -> Panel:
    """Return some cells' readings, with their inferred levels once there is a fit."""
    caption = "Dots are readings. The line is the level that the fit infers."
    if findings is None:
        caption = "The longest cells, as they were read. Each should look like one cell over time."
    return {"figure": figures.traces_figure(traces, findings), "caption": caption}


def _headline(findings: Findings, tau: float) -> str:
    if (share := findings.circuit.quantities.get("share")) is None:
        return "The fitted circuit has no place under the hull."
    if min(findings.switches) < FEW_SWITCHES:
        return "Too few switches are seen to place this circuit."
    value, low, high = (
        f"{100 * part:.0f}" if part >= 0.01 else number(100 * part) for part in share
    )
    amount = f"Roughly {value}%" if findings.is_rough else f"{value}% ({low} to {high})"
    return f"{amount} of the best known at τ = {tau:g}"


def _results(
    traces: Traces, tau: float, measured: MeasuredInformation, findings: Findings
) -> list[tuple[str, str]]:
    quantities = findings.circuit.quantities
    time_unit, rate_unit = (
        ("", "") if traces.unit == NO_UNIT else (f" {traces.unit}", f"/{traces.unit}")
    )
    best = int(measured.delays.searchsorted(measured.best_delay))
    peak = (
        f"{number(measured.bits[best])} bit ({range_text(measured.low[best], measured.high[best])})"
    )
    peak += f" at a delay of {time_text(measured.best_delay, traces.unit)}"
    if measured.bits[best] <= measured.chance_at_any_delay:
        peak += ", which is within chance"
    derived = (
        ("bits", f"Bits of the circuit at τ = {tau:g}", " bit"),
        ("relaxation_rate", "Relaxation rate λ", rate_unit),
        ("peak_delay", "Best delay t*", time_unit),
        ("dissipation", "Dissipation", " nats"),
    )
    rough = ", rough" if findings.is_rough else ""
    fitted = [
        (label + rough, estimate_text(quantities[key], unit))
        for key, label, unit in derived
        if quantities
    ]
    return [("Most in the readings", peak), *fitted, *_wiring(traces, findings)]


def _wiring(traces: Traces, findings: Findings) -> list[tuple[str, str]]:
    if findings.check.misses:
        return [("Motif and feedback", "Cannot be judged, since their tests assume the model.")]
    (z, x), (forward, feedback) = traces.names, findings.circuit.links
    links = f"{wording.link_text(forward, z, x)}. {wording.link_text(feedback, x, z)}."
    return [
        ("Motif", f"{wording.motif(forward, feedback).capitalize()}. {links}"),
        ("Feedback", wording.feedback_text(findings.circuit.feedback_p)),
    ]


def _rate_table(rates: Rates, unit: str, findings: Findings) -> list[list[str]]:
    heading = "rate" if unit == NO_UNIT else f"per {unit}"
    rows = [[heading, "rough fit" if findings.is_rough else "fit", "95% interval", "counted"]]
    columns = JUMPS, rates.to_array(), findings.circuit.intervals, findings.counted_rates
    for jump, rate, (low, high), counted in zip(*columns, strict=True):
        rows.append(
            [
                jump.name,
                number(rate) if high < float("inf") else "–",
                range_text(low, high),
                number(counted),
            ]
        )
    return rows


def _panels(
    traces: Traces, rates: Rates, tau: float, measured: MeasuredInformation, findings: Findings
) -> dict[str, Panel]:
    rough = "This is only rough. " if findings.is_rough else ""
    place = "The circuit without noise, under the best that any circuit is known to do."
    return {
        "traces": traces_panel(traces, findings),
        "levels": {
            "figure": figures.levels_figure(traces, findings),
            "caption": "Where the two levels overlap, a threshold (dotted) misreads frames.",
        },
        "information": {
            "figure": figures.information_figure(traces, measured, findings.check),
            "caption": "What a later reading of the output tells about the input; “exchanged” "
            "swaps the two. The prediction is for the fitted circuit seen through the same noise.",
        },
        "network": {
            "figure": figures.network_figure(rates, findings.circuit.intervals, traces.unit),
            "caption": f"{rough}The input is z and the output x. Thick arrows are fast.",
        },
        "hull": {
            "figure": figures.hull_figure(findings, tau),
            "caption": rough
            + (place if findings.circuit.quantities else "A circuit with no λ has no curve."),
        },
    }
