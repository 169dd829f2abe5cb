"""`infodyn evaluate`: the report on one circuit."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.network import JUMPS, RATE_NAMES
from infodyn.circuit.parsing import parse_number, parse_numbers, parse_rate
from infodyn.circuit.rates import Rates
from infodyn.circuit.report import Report, circuit_report
from infodyn.circuit.starts import EXTREME_STARTS, START_KINDS
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.cli import output
from infodyn.cli.output import add_format_flags
from infodyn.files.circuit_file import SavedCircuit, load_circuit

DEFAULT_TAU = 1.0


def add_evaluate_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn evaluate`."""
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a saved circuit, or what optimize --json wrote; flags after it override it",
    )
    rates = parser.add_argument_group(
        "rates", "All are per one unit of time, that of --t. One left out is as in FILE, or 0."
    )
    for jump in JUMPS:
        spellings = f"--{jump.name}", f"--{jump.name.replace('_', '-')}"
        rates.add_argument(*spellings, metavar="RATE", help=jump.meaning)
    for flag, unit in (("--tau", f"relaxation times (default: {DEFAULT_TAU:g})"), ("--t", "time")):
        parser.add_argument(flag, nargs="+", action="extend", default=[], help=f"delays in {unit}")
    parser.add_argument(
        "--p0",
        help="the start: stationary (default), best, worst, or the probabilities of "
        "(x,z) = (−,−), (−,+), (+,−), (+,+), as in 0.5,0,0,0.5",
    )
    add_format_flags(parser)


def run_evaluate(arguments: Namespace) -> None:
    """Run `infodyn evaluate`."""
    taus = [parse_number("tau", text) for text in arguments.tau]
    times = [parse_number("t", text) for text in arguments.t]
    asked = bool(taus or times)
    saved = None if arguments.file is None else load_circuit(arguments.file)
    if not asked:
        taus = [saved.tau if saved else DEFAULT_TAU]
    report = circuit_report(
        _parse_rates(arguments, saved), tau=taus, t=times, p0=_parse_start(arguments.p0, saved)
    )
    if saved and saved.unit != NO_UNIT:
        report = {"unit": saved.unit, **report}
    if arguments.format == "json":
        output.print_json(report)
    elif arguments.format == "csv":
        output.print_csv([_report_csv_record(report, delay) for delay in report["delays"]])
    else:
        _print_report(report)
    if asked and "bits" in report["undefined"]:
        raise UndefinedError(report["undefined"]["bits"])


def _parse_rates(arguments: Namespace, saved: SavedCircuit | None) -> Rates:
    texts = {name: getattr(arguments, name) for name in RATE_NAMES}
    given = {name: parse_rate(name, text) for name, text in texts.items() if text is not None}
    if saved:
        return Rates(**saved.rates.to_dict() | given)
    if not given:
        raise InputError(
            "rates",
            "Give a circuit file, or at least one rate: --u_m 0.1 --d_p 0.1 --r_m 1 --r_p 1.",
        )
    return Rates(**given)


def _parse_start(text: str | None, saved: SavedCircuit | None) -> str | Sequence[float]:
    if text is None:
        return saved.p0 if saved else "stationary"
    word = text.strip().lower()
    if word in START_KINDS:
        return word
    if word.isalpha():
        message = f"p0 must be stationary, best, worst or four numbers, not {brief(text)}."
        raise InputError("p0", message)
    return parse_numbers("p0", text, 4)


def _unit_column(report: Report) -> output.Record:
    return {"unit": report["unit"]} if "unit" in report else {}


def _print_report(report: Report) -> None:
    output.print_columns(
        [
            *_unit_column(report).items(),
            ("rates", report["rates"]),
            ("topology", report["topology"]["name"]),
            ("spectrum", [complex(**value) for value in report["spectrum"]]),
            *(
                (name, report[name])
                for name in ("relaxation_rate", "stationary", "dissipation", "start", "p0")
            ),
            ("peak_delay", report["peak_delay"]),
        ]
    )
    print()
    columns = ["tau", "t", "bits"] + ["p0"] * (report["start"] in EXTREME_STARTS)
    output.print_table([{name: delay[name] for name in columns} for delay in report["delays"]])
    # The first reason is the root of all the others.
    for reason in list(report["undefined"].values())[:1]:
        print(f"\n{textwrap.fill(reason, 80)}")


def _report_csv_record(report: Report, delay: Report) -> output.Record:
    return {
        **{name: delay[name] for name in ("tau", "t", "bits")},
        **report["rates"],
        "topology": report["topology"]["name"],
        **output.state_columns("p0", delay["p0"]),
        **{name: report[name] for name in ("relaxation_rate", "peak_delay", "dissipation")},
        **output.state_columns("stationary", report["stationary"]),
        **{
            f"eigenvalue_{index}_{part}": number
            for index, value in enumerate(report["spectrum"])
            for part, number in value.items()
        },
        "note": next(iter(report["undefined"].values()), ""),
        **_unit_column(report),
    }
