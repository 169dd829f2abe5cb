"""A result as CSV. It is made from the values that JSON has, so it withholds what those do."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

from infodyn.circuit.units import NO_UNIT
from infodyn.traces.presentation.summary import Presentation

_COLUMNS = ("quantity", "value", "low", "high", "unit", "delay", "condition")
_Row = dict[str, Any]


def results_csv(values: Mapping[str, Any], presentation: Presentation) -> str:
    """Return the text, which a spreadsheet opens safely. `values` are of `to_dict`."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS)
    writer.writeheader()
    for row in _rows(values, presentation):
        writer.writerow({name: _without_formula(field) for name, field in row.items()})
    return f"\N{BYTE ORDER MARK}{text.getvalue()}"


def _without_formula(field: object) -> object:
    return re.sub(r"^(?=\s*[=+\-@])", "'", field) if isinstance(field, str) else field


def _row(quantity: str, value: object, **others: object) -> _Row:
    return {"quantity": quantity, "value": value, **others}


def _rows(values: Mapping[str, Any], presentation: Presentation) -> Iterator[_Row]:
    answer, unit = presentation["answer"], "" if values["unit"] == NO_UNIT else values["unit"]
    yield from (_row("file", name) for name in values["files"])
    yield from (_row(name, values[name]) for name in ("input", "output", "cells", "frames"))
    yield _row("sentence", answer["headline"])
    couplings = {"": values["coupling"], **values["coupling"]["conditions"]}
    for condition, own in couplings.items():
        yield _row("best_delay", own["best_delay"], unit=unit, condition=condition)
        yield _row("coupling_p", own["p_value"], condition=condition)
    if len(couplings) > 2:
        yield _row("difference_p", values["coupling"]["difference_p"])
    if "rates" in values:
        yield from _rows_of_fit(values, unit)
    yield from (
        _row("note", text) for text in [*values["notes"], *answer["remarks"], *answer["folded"]]
    )
    yield from (_row("warning", text) for text in values.get("warnings", ()))
    for condition, own in couplings.items():
        yield from _curve(own, "correlation", "correlation", has_band=True, condition=condition)
        yield from _curve(own, "pooled", "pooled_correlation", condition=condition)
        yield from _curve(own, "implied_bits", "implied_bits", unit="bit", condition=condition)
    yield from _curve(values["measured"], "bits", "measured_bits", has_band=True, unit="bit")
    yield from _curve(values["measured"], "chance", "chance_bits", unit="bit")


def _curve(
    own: Mapping[str, Any], key: str, quantity: str, *, has_band: bool = False, **others: str
) -> Iterator[_Row]:
    for at, delay in enumerate(own["delays"]):
        ends = {end: own[end][at] for end in ("low", "high") if has_band}
        yield _row(quantity, own[key][at], delay=delay, **ends, **others)


def _rows_of_fit(values: Mapping[str, Any], time: str) -> Iterator[_Row]:
    rate = f"1/{time}" if time else ""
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
