"""`infodyn verify`: the paper's claims against our numbers."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from infodyn.commands import output
from infodyn.commands.arguments import add_format_flags
from infodyn.paper.claims.checks import verify
from infodyn.paper.claims.evidence import Evidence
from infodyn.paper.claims.finding import Finding

SUMMARY = "recompute the claims of the paper, and say where each holds"

_COLUMN_WIDTH = 26


def add_arguments(parser: ArgumentParser) -> None:
    add_format_flags(parser)


def run(arguments: Namespace) -> None:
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
        output.print_columns([Finding._fields, *_wrapped(findings)])


def _wrapped(findings: Sequence[Finding]) -> Iterator[Sequence[str]]:
    """Spread each finding over a few short lines, after a blank one."""
    for finding in findings:
        yield [""] * len(finding)
        cells = (textwrap.wrap(str(cell), _COLUMN_WIDTH) for cell in finding)
        yield from zip_longest(*cells, fillvalue="")
