"""A reading that goes as far as it can, so that a refused plan can be shown and mended too."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from infodyn.circuit.errors import InputError
from infodyn.traces.data import Traces
from infodyn.traces.reading import steps
from infodyn.traces.reading.opening.source import Source
from infodyn.traces.reading.plan import CHANNELS, Plan
from infodyn.traces.reading.questions import Question


@dataclass
class Attempt:
    """`choices` are the user's. The plans of `tables` may be incomplete if there is a `problem`."""

    sources: Sequence[Source]
    choices: Plan
    tables: list[steps.PlannedTable] = field(default_factory=list)
    traces: Traces | None = None
    problem: InputError | None = None


def attempted(sources: Sequence[Source], choices: Plan) -> Attempt:
    """Read with these choices. Where the channels are not chosen, take the likeliest."""
    attempt = Attempt(sources, choices)
    try:
        attempt.tables, notes = steps.split_tables(sources, choices)
        attempt.tables = steps.with_all_roles(attempt.tables)
        attempt.traces = steps.read_tables(sources, attempt.tables, choices, notes)
    except Question as question:
        if question.field in CHANNELS and getattr(choices, question.field) is None:
            return attempted(sources, replace(choices, **question.answers[0].arguments))
        attempt.problem = question
    except InputError as error:
        if not attempt.tables:
            raise
        attempt.problem = error
    return attempt
