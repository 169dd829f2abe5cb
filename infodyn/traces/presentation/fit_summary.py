"""What a fit adds to the presentation of its traces. It shows nothing that is withheld."""

import re

from infodyn.circuit.network import JUMPS
from infodyn.circuit.rates import Rates
from infodyn.traces.data import Traces
from infodyn.traces.measured import MeasuredInformation
from infodyn.traces.presentation import cautions, figures, wording
from infodyn.traces.presentation.quantities import (
    clock_of,
    estimate_text,
    number,
    range_text,
    short_names,
)
from infodyn.traces.presentation.summary import SHOWN_REMARKS, FitAnswer, Panel, Presentation
from infodyn.traces.result_types import Findings
from infodyn.traces.support import reported_quantities, withheld

# As much of a name as the diagram of the motif has room for, and as a row of the rates has.
_NAME_IN_MOTIF, _NAME_IN_RATES = 8, 12
# The cells' first frames are worth a remark if they are so many, and carry so many bits more.
_MIN_CELLS_OF_START, _NOTABLE_BITS = 10, 0.1


def with_fit(
    first: Presentation,
    traces: Traces,
    rates: Rates,
    tau: float,
    measured: MeasuredInformation,
    findings: Findings,
) -> Presentation:
    """Word and draw a fit."""
    verdict, warnings = wording.verdict(traces, findings), cautions.warnings(traces, findings)
    warnings = [one for one in warnings if one not in first["answer"]["remarks"]]
    is_placed = "share" not in withheld(findings)
    remarks = [*_start_remark(traces, findings), *warnings] if is_placed else warnings
    shown = SHOWN_REMARKS if findings.is_rough else len(remarks)
    answer = FitAnswer(
        headline=_share_text(findings, tau) if is_placed else verdict,
        line=verdict if is_placed else "",
        remarks=remarks[:shown],
        folded=remarks[shown:],
        results=[*_quantities(traces, tau, findings), *_wiring(traces, findings)],
        is_rough=findings.is_rough,
        rates=_rate_table(traces, rates, findings),
        circuit=None if findings.is_rough else _circuit(traces, rates, tau),
    )
    return first | {
        "fit": answer,
        "panels": first["panels"] | _panels(traces, rates, tau, measured, findings),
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
        f"carries {number(own)} bit, and in that state {stationary.value:.2g}."
    ]


def _quantities(traces: Traces, tau: float, findings: Findings) -> list[list[str]]:
    clock, reasons = clock_of(traces), withheld(findings)
    known, rough = reported_quantities(findings), ", rough" if findings.is_rough else ""
    return [
        [label + rough, estimate_text(known[name], unit)]
        if name in known
        else [label, f"Cannot be judged: {reasons[name]}."]
        for name, label, unit in (
            ("bits", f"Stationary bits at τ = {tau:g}", " bit"),
            ("relaxation_rate", "Relaxation rate λ", f" per {clock.one}"),
            ("peak_delay", "Best delay t*", f" {clock.many}"),
            ("dissipation", "Dissipation", " nats"),
        )
    ]


def _wiring(traces: Traces, findings: Findings) -> list[list[str]]:
    if reason := withheld(findings).get("motif"):
        return [["Motif and feedback", f"Cannot be judged: {reason}."]]
    (z, x), (forward, feedback) = short_names(traces.names), findings.circuit.links
    links = f"{wording.link_text(forward, z, x)}. {wording.link_text(feedback, x, z)}."
    return [
        ["Motif, in this model", f"{wording.motif(forward, feedback).capitalize()}. {links}"],
        ["Feedback", wording.feedback_text(findings.circuit.feedback_p)],
    ]


def _rate_table(traces: Traces, rates: Rates, findings: Findings) -> list[list[str]]:
    names, reasons = (
        dict(zip("zx", short_names(traces.names, _NAME_IN_RATES), strict=True)),
        withheld(findings),
    )
    fit = "rough fit" if findings.is_rough else "fit"
    rows = [[f"per {clock_of(traces).one}", "meaning", fit, "95% interval", "counted"]]
    columns = JUMPS, rates.to_array(), findings.circuit.intervals, findings.counted_rates
    for jump, rate, (low, high), counted in zip(*columns, strict=True):
        meaning = re.sub(r"\b[zx]\b", lambda gene: names[gene[0]], jump.meaning)
        value = "–" if jump.name in reasons else number(rate)
        rows.append([jump.name, meaning, value, range_text(low, high), number(counted)])
    return rows


def _circuit(traces: Traces, rates: Rates, tau: float) -> dict[str, object]:
    z, x = (re.sub(r"[<>&]", "", name) for name in short_names(traces.names, _NAME_IN_MOTIF))
    is_unnamed = z.lower() in ("z", "input") and x.lower() in ("x", "output")
    names = None if is_unnamed else {"z": z, "x": x}
    return {"rates": rates.to_array().tolist(), "tau": tau, "unit": traces.unit, "names": names}


def _panels(
    traces: Traces, rates: Rates, tau: float, measured: MeasuredInformation, findings: Findings
) -> dict[str, Panel]:
    rough = "This is only rough. " if findings.is_rough else ""
    place = f"{rough}The circuit without noise, under the best that any circuit is known to do."
    reason = withheld(findings).get("bits")
    return {
        "traces": {
            "figure": figures.traces_figure(traces, findings),
            "caption": "Dots are readings. The line is the level that the fit infers.",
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
            "figure": figures.network_figure(rates, findings.circuit.intervals, clock_of(traces)),
            "caption": f"{rough}The input is z and the output x. Thick arrows are fast.",
        },
        "hull": {
            "figure": figures.hull_figure(findings, tau),
            "caption": f"There is no curve: {reason}." if reason else place,
        },
    }
