"""What is wrong with a lesson file, and where."""

from collections.abc import Iterator
from contextlib import contextmanager

from infodyn.circuit.errors import InfodynError


class LessonError(InfodynError):
    """A lesson cannot be loaded; `line` counts from 1."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")
        self.line = line


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Give `line` to any error that has none yet."""
    try:
        yield
    except InfodynError as error:
        if isinstance(error, LessonError) and error.line is not None:
            raise
        raise LessonError(str(error), line) from None
