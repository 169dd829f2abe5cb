"""`infodyn optimize`, `hull` and `verify`, and the flags that constrain a search."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import infodyn
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.parsing import parse_number, parse_numbers, parse_rate
from infodyn.circuit.rates import check_rate_name
from infodyn.circuit.validation import as_number, brief
from infodyn.cli import output
from infodyn.cli.output import Record, add_format_flags, state_columns
from infodyn.optima.constraints import MAX_RATE_RANGE, ConstraintError, Constraints, Range
from infodyn.optima.models import MODELS, TAU_RANGE, get_model
from infodyn.optima.optimization import validate
from infodyn.optima.result import Optimum, provenance_columns
from infodyn.paper.claims import verify
from infodyn.paper.evidence import Evidence, Finding

_COLUMN_WIDTH = 26

MODEL_HELP = f"one of {', '.join(MODELS)}; with ~ the start is optimized too"


def add_optimize_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn optimize`."""
    low, high = TAU_RANGE
    parser.add_argument("model", help=MODEL_HELP)
    parser.add_argument(
        "--tau", required=True, help=f"delay in relaxation times, from {low:g} to {high:g}"
    )
    _add_constraint_flags(parser)
    add_format_flags(parser)


def run_optimize(arguments: Namespace) -> None:
    """Run `infodyn optimize`."""
    model, tau = get_model(arguments.model).name, parse_number("tau", arguments.tau)
    best = infodyn.optimize(model, tau, **read_constraints(arguments))
    if arguments.format == "json":
        output.print_json(best.to_dict())
    elif arguments.format == "csv":
        output.print_csv([_csv_record(best)])
    else:
        output.print_columns(_table_record(best).items())
        if best.note:
            print(f"\n{best.note}")


def add_hull_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn hull`."""
    parser.add_argument("model", nargs="?", help=f"{MODEL_HELP} (default: all six)")
    parser.add_argument(
        "--tau",
        nargs="+",
        action="extend",
        help="delays in relaxation times (default: those of the precomputed hulls)",
    )
    _add_constraint_flags(parser)
    add_format_flags(parser)


def run_hull(arguments: Namespace) -> None:
    """Run `infodyn hull`."""
    names = list(MODELS) if arguments.model is None else [get_model(arguments.model).name]
    delays = arguments.tau and [parse_number("tau", text) for text in arguments.tau]
    constraints = read_constraints(arguments)
    # One model must not be searched for minutes before the next one refuses the constraints.
    for name in names:
        try:
            validate(name, TAU_RANGE[0], Constraints(**constraints))
        except ConstraintError as error:
            if arguments.model is not None:
                raise
            advice = "With no model named, all six must take the constraints."
            raise ConstraintError(error.field, f"{advice} {error}") from None
    optima = [optimum for name in names for optimum in infodyn.hull(name, delays, **constraints)]
    if arguments.format == "json":
        output.print_json([optimum.to_dict() for optimum in optima])
    elif arguments.format == "csv":
        output.print_csv([_csv_record(optimum) for optimum in optima])
    else:
        output.print_table([_table_record(optimum) for optimum in optima])


def run_verify(arguments: Namespace) -> None:
    """Run `infodyn verify`."""
    findings = verify(Evidence())
    records = [
        one._asdict() | {"verdict": one.verdict.word, "where": one.verdict.where}
        for one in findings
    ]
    if arguments.format == "json":
        output.print_json(records)
    elif arguments.format == "csv":
        output.print_csv(records)
    else:
        output.print_columns([Finding._fields, *_wrap_findings(findings)])


def _wrap_findings(findings: Sequence[Finding]) -> Iterator[Sequence[str]]:
    """Spread each finding over a few short lines, after a blank one."""
    for finding in findings:
        yield [""] * len(finding)
        cells = (textwrap.wrap(str(cell), _COLUMN_WIDTH) for cell in finding)
        yield from zip_longest(*cells, fillvalue="")


def _add_constraint_flags(parser: ArgumentParser) -> None:
    """Add the flags that `read_constraints` reads."""
    group = parser.add_argument_group("constraints")
    group.add_argument(
        "--bound",
        action="append",
        default=[],
        metavar="RATE=LOW:HIGH",
        help="a range for a rate, or RATE=VALUE to lock it; repeat for more rates",
    )
    group.add_argument(
        "--max-rate",
        default="1",
        help="the fastest rate allowed, in your unit of time (default: 1)",
    )
    group.add_argument("--floor", help="a leak floor under all eight rates")
    group.add_argument("--p0", help="a known start, such as 0.5,0,0,0.5 (~ models)")
    group.add_argument("--input-prior", help="a known P(z = +) at the start (~ models)")
    group.add_argument(
        "--max-dissipation", help="an energy budget in nats per relaxation time (B and C)"
    )


def read_constraints(arguments: Namespace) -> dict[str, Any]:
    """Return the keywords for `optimize`."""
    max_rate = as_number("max_rate", parse_rate("max_rate", arguments.max_rate), *MAX_RATE_RANGE)
    bounds = _parse_bounds(arguments.bound, arguments.floor, max_rate)
    keywords: dict[str, Any] = {"bounds": bounds, "max_rate": max_rate}
    if arguments.p0 is not None:
        keywords["p0"] = parse_numbers("p0", arguments.p0, 4)
    for name in ("input_prior", "max_dissipation"):
        if (text := getattr(arguments, name)) is not None:
            keywords[name] = parse_number(name, text)
    return keywords


def _parse_bounds(entries: list[str], floor_text: str | None, max_rate: float) -> dict[str, Range]:
    bounds = {}
    for entry in entries:
        name, equals, ends = entry.partition("=")
        if not equals or ends.count(":") > 1:
            raise InputError("bounds", f"--bound must be like s_m=0.02:1, not {brief(entry)}.")
        name = check_rate_name(name.strip().lower().replace("-", "_"))
        if name in bounds:
            raise InputError("bounds", f"--bound gives {name} twice; keep one.")
        field = f"A bound of {name}"
        numbers = [parse_rate(field, end) for end in ends.split(":")]
        bounds[name] = (numbers[0], numbers[-1])
    if floor_text is None:
        return bounds
    floor = parse_rate("floor", floor_text)
    for name in RATE_NAMES:
        low, high = bounds.get(name, (0, max_rate))
        if floor > high:
            limit = f"the upper bound of {name}" if name in bounds else "--max-rate"
            raise ConstraintError("bounds", f"--floor {floor:g} is above {limit}, {high:g}.")
        bounds[name] = (max(low, floor), high)
    return bounds


def _table_record(optimum: Optimum) -> Record:
    """Return the columns that a person reads."""
    return _leading_columns(optimum) | {"p0": "stationary" if optimum.p0 is None else optimum.p0}


def _csv_record(optimum: Optimum) -> Record:
    """Return one value a column; those of p0 are empty for a stationary start."""
    start = state_columns("p0", optimum.p0)
    return _leading_columns(optimum) | start | {"note": optimum.note} | provenance_columns(optimum)


def _leading_columns(optimum: Optimum) -> dict[str, object]:
    return {
        "model": optimum.model,
        "tau": optimum.tau,
        "bits": optimum.bits,
        **optimum.rates.to_dict(),
        "topology": str(optimum.topology),
    }
