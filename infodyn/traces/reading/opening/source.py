"""One file or data frame, and the sheets that it holds."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from infodyn.traces.reading.opening.sheet import Sheet


class Entry:
    """A sheet that is opened only when it is needed."""

    def __init__(self, name: str, open_sheet: Callable[[], Sheet], is_hidden: bool = False) -> None:
        self.name, self.is_hidden, self._open_sheet = name, is_hidden, open_sheet

    @cached_property
    def sheet(self) -> Sheet:
        """The sheet itself."""
        return self._open_sheet()


class Source(NamedTuple):
    """A plain text or a data frame has one entry, with no name. `is_archive` marks a zip."""

    name: str
    entries: list[Entry]
    is_archive: bool = False
    file_name: str = ""

    @property
    def sheet_names(self) -> list[str]:
        """What can be chosen as the sheet."""
        return [entry.name for entry in self.entries if entry.name]
