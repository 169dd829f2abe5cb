"""The flags that constrain a search."""

from argparse import ArgumentParser, Namespace
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.parsing import parse_number, parse_numbers, parse_rate
from infodyn.circuit.rates import check_rate_name
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.constraints import MAX_RATE_RANGE, ConstraintError, Range


def add_constraint_flags(parser: ArgumentParser) -> None:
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
    bounds = _bounds(arguments.bound, arguments.floor, max_rate)
    keywords: dict[str, Any] = {"bounds": bounds, "max_rate": max_rate}
    if arguments.p0 is not None:
        keywords["p0"] = parse_numbers("p0", arguments.p0, 4)
    for name in ("input_prior", "max_dissipation"):
        if (text := getattr(arguments, name)) is not None:
            keywords[name] = parse_number(name, text)
    return keywords


def _bounds(entries: list[str], floor_text: str | None, max_rate: float) -> dict[str, Range]:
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
