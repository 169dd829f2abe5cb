"""A refusal that the user can settle, with the arguments that settle it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.reading.plan_text import as_keywords

_MAX_LISTED = 4


class Answer(NamedTuple):
    """`meaning` is a statement about the table. If it is true, `arguments` read the table."""

    meaning: str
    arguments: dict[str, Any]


class Question(InputError):
    """Its message is for Python. The command, the route and the page word the answers their way."""

    def __init__(self, field: str, cause: str, answers: Sequence[Answer]) -> None:
        self.cause, self.answers = cause, list(answers)
        super().__init__(field, self.worded(as_keywords))

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, (self.field, self.cause, self.answers)

    def worded(self, spell: Callable[[Mapping[str, Any]], str]) -> str:
        """Return the cause and the answers, with their arguments as `spell` writes them."""
        advice = (
            f"If {meaning}, give `{spell(arguments)}`." for meaning, arguments in self.answers
        )
        return " ".join([self.cause, *advice])


def listed(names: Iterable[object], conjunction: str = "and") -> str:
    """Quote the first few of some names."""
    names = list(names)
    quoted = [brief(name) for name in names[:_MAX_LISTED]]
    if len(names) > _MAX_LISTED:
        quoted.append(f"{len(names) - _MAX_LISTED:,} more")
    return f" {conjunction} ".join(filter(None, [", ".join(quoted[:-1]), *quoted[-1:]]))


def listed_rows(numbers: Iterable[int]) -> str:
    """Name the first few of these rows of a file."""
    first = [str(number) for number, _ in zip(numbers, range(_MAX_LISTED + 1), strict=False)]
    shown = ", ".join(first[:_MAX_LISTED]) + (", …" if first[_MAX_LISTED:] else "")
    return f"row{'s' if first[1:] else ''} {shown}"
