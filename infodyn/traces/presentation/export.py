"""Results for use elsewhere: Plotly `Figure` objects, the HTML report, and CSV."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined
from plotly.graph_objects import Figure
from plotly.offline import get_plotlyjs

from infodyn.circuit.units import NO_UNIT
from infodyn.theme import COLORS, FONT, figure_template
from infodyn.traces.presentation.figures import conditions_figure, coupling_figure
from infodyn.traces.presentation.summary import FIGURES_OF_FIT, TITLES, Presentation
from infodyn.traces.results import CorrelationCurve
from infodyn.version import __version__

_FIT_FIGURE_NAMES = ("traces", "levels", "information", "network", "hull")

# The single file has plotly.js already, and puts it here. No name can spell this, as < is escaped.
PLOTLY_PLACEHOLDER = "<!--plotly.js-->"

_COLUMNS = ("quantity", "value", "low", "high", "unit", "delay", "condition")
_Row = dict[str, Any]


def fit_figures(presentation: Presentation) -> dict[str, Figure]:
    """Return the figures that show a fit, by name."""
    rough = ("network", "hull") if presentation["fit"]["is_rough"] else ()
    return {
        name: _titled_figure(
            presentation["panels"][name]["figure"], TITLES[name] + " (rough)" * (name in rough)
        )
        for name in _FIT_FIGURE_NAMES
    }


def titled_coupling_figure(found: CorrelationCurve) -> Figure:
    """Return the figure of the conditions if there are several, and else that of all cells."""
    draw = conditions_figure if len(found.conditions) > 1 else coupling_figure
    return _titled_figure(draw(found), TITLES["coupling"])


def _titled_figure(figure: dict[str, object], title: str) -> Figure:
    return Figure(figure).update_layout(template=figure_template(), title=title, margin_t=72)


def self_contained_report(presentation: Presentation) -> str:
    """Return the report, which makes no request."""
    script = f"<script>{get_plotlyjs()}</script>"
    return report_without_plotly(presentation).replace(PLOTLY_PLACEHOLDER, script)


def report_without_plotly(presentation: Presentation) -> str:
    """Return the report with `PLOTLY_PLACEHOLDER` where plotly.js belongs."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_name("report.html").read_text("utf-8"))
    return template.render(
        {"fit": None, **presentation},
        titles=TITLES,
        figures_of_fit=FIGURES_OF_FIT,
        template=figure_template(),
        colors=COLORS,
        font=FONT,
        version=__version__,
    )


def results_csv(values: Mapping[str, Any], presentation: Presentation) -> str:
    """Return the text, which a spreadsheet opens safely. `values` are of `to_dict`."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS)
    writer.writeheader()
    for row in _csv_rows(values, presentation):
        writer.writerow({name: _escape_formula(field) for name, field in row.items()})
    return f"\N{BYTE ORDER MARK}{text.getvalue()}"


def _escape_formula(field: object) -> object:
    return re.sub(r"^(?=\s*[=+\-@])", "'", field) if isinstance(field, str) else field


def _row(quantity: str, value: object, **others: object) -> _Row:
    return {"quantity": quantity, "value": value, **others}


def _csv_rows(values: Mapping[str, Any], presentation: Presentation) -> Iterator[_Row]:
    answer, unit = presentation["answer"], "" if values["unit"] == NO_UNIT else values["unit"]
    yield from (_row("file", name) for name in values["files"])
    yield from (_row(name, values[name]) for name in ("input", "output", "cells", "frames"))
    yield _row("sentence", answer["headline"])
    couplings = {"": values["coupling"], **values["coupling"]["conditions"]}
    for condition, own in couplings.items():
        yield _row("peak_correlation", max(own["correlation"], key=abs), condition=condition)
        yield _row("best_delay", own["best_delay"], unit=unit, condition=condition)
        yield _row("coupling_p", own["p_value"], condition=condition)
    if len(couplings) > 2:
        yield _row("difference_p", values["coupling"]["difference_p"])
        yield _row("differs_in", " ".join(values["coupling"]["differs_in"]))
    if "rates" in values:
        yield from _fit_rows(values, unit)
    yield from (
        _row("note", text) for text in [*values["notes"], *answer["remarks"], *answer["folded"]]
    )
    yield from (_row("warning", text) for text in values.get("warnings", ()))
    for condition, own in couplings.items():
        yield from _curve_rows(
            own, "correlation", "correlation", has_band=True, condition=condition
        )
        yield from _curve_rows(own, "pooled", "pooled_correlation", condition=condition)
        yield from _curve_rows(own, "implied_bits", "implied_bits", unit="bit", condition=condition)
    yield from _curve_rows(values["measured"], "bits", "measured_bits", has_band=True, unit="bit")
    yield from _curve_rows(values["measured"], "chance", "chance_bits", unit="bit")


def _curve_rows(
    own: Mapping[str, Any], key: str, quantity: str, *, has_band: bool = False, **others: str
) -> Iterator[_Row]:
    for at, delay in enumerate(own["delays"]):
        ends = {end: own[end][at] for end in ("low", "high") if has_band}
        yield _row(quantity, own[key][at], delay=delay, **ends, **others)


def _fit_rows(values: Mapping[str, Any], time: str) -> Iterator[_Row]:
    rate = f"1/{time}" if time else ""
    yield from (_row(f"fitted_{name}", count) for name, count in values.get("fitted", {}).items())
    yield from (_row(name, values[name]) for name in ("verdict", "rough"))
    for name, (low, high) in values["intervals"].items():
        yield _row(name, values["rates"][name], low=low, high=high, unit=rate)
    units = {
        "relaxation_rate": rate,
        "peak_delay": time,
        "dissipation": "nats",
        "bits": "bit",
        "share": "",
    }
    for name, unit in units.items():
        yield {"quantity": name, **(values[name] or {}), "unit": unit}
    yield from (
        _row(name, values[name]) for name in ("tau", "motif", "feedback_p", "log_likelihood")
    )
    yield from (
        _row("withheld", f"{name}: {reason}") for name, reason in values["withheld"].items()
    )
