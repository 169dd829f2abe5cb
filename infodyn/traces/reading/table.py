"""Tell a grid's header from its titles, its units and its data."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT, SYMBOLS_BY_SPELLING
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags, Indices, counted
from infodyn.traces.reading.grids import Grid, Texts
from infodyn.traces.reading.numbers import decimal_mark, number_in, numbers_in, seconds_in

# The header is among the first so many rows. The columns are judged on so many rows.
_MOST_PREAMBLE, _SAMPLED_ROWS = 200, 60
# A column may hold this share of stray text, which is then left out.
_MOST_TEXT = 0.2
_COMMENT_MARKS = ("#", "//", "%")
SUMMARY = re.compile(
    r"(grand )?totals?|sum|summe|mean|mittelwert|average|avg|median|min|max|count"
    r"|sd|std|st\.? ?dev|sem|err",
    re.I,
)


@dataclass(frozen=True, eq=False)
class Table:
    """`lines` number the rows as in the file. `labels` are all that stands above each column."""

    names: list[str]
    labels: list[str]
    texts: Texts
    lines: Indices
    is_numeric: Flags
    decimal: str | None
    has_header: bool
    notes: tuple[str, ...]

    def rows(self, is_kept: Flags, note: str) -> "Table":
        """Keep some rows. If any goes, `note` says why."""
        if is_kept.all():
            return self
        left_out = f"Left out {counted(int((~is_kept).sum()), 'row')} {note}"
        notes = (*self.notes, f"{left_out} ({listed_lines(self.lines[~is_kept])}).")
        return replace(self, texts=self.texts[is_kept], lines=self.lines[is_kept], notes=notes)

    def numbers(self, field: str, columns: list[int]) -> tuple[Floats, list[str]]:
        """Return the numbers of some columns at [row, column], and a note on any text there."""
        texts, name = self.texts[:, columns], brief(self.names[columns[0]])
        numbers, is_text = numbers_in(texts, self.decimal)
        if not is_text.any():
            return numbers, []
        lines, example = (
            listed_lines(self.lines[is_text.any(axis=1)]),
            brief(str(texts[is_text][0])),
        )
        if is_text.sum() > _MOST_TEXT * (texts != "").sum():
            raise InputError(
                field,
                f"The column {name} holds text such as {example} ({lines}). "
                f"The {field} needs numbers; choose another column, or mend this one.",
            )
        return numbers, [f"Took text such as {example} for a missing {field} ({lines})."]

    def time_unit(self, column: int) -> str:
        """Return the unit that a column's heading names, as in "Time (min)"; s for clocks."""
        if any(seconds_in(text) is not None for text in self.texts[:3, column].tolist()):
            return "s"
        words = re.findall(
            r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.labels[column]).lower()
        )
        units = {SYMBOLS_BY_SPELLING[word] for word in words if word in SYMBOLS_BY_SPELLING}
        return units.pop() if len(units) == 1 else NO_UNIT


def listed_lines(lines: Indices) -> str:
    """Name the first few of these rows of a file."""
    shown = ", ".join(map(str, lines[:4].tolist())) + (", …" if len(lines) > 4 else "")
    return f"row{'s' if len(lines) > 1 else ''} {shown}"


def table_of(grid: Grid, decimal: str | None = None) -> Table:
    """Find the header and the data of a grid."""
    filled = np.flatnonzero((grid.texts != "").any(axis=1))
    sample = _sample(grid.texts, filled)
    is_numeric = _mostly_numbers(sample)
    if not is_numeric.any():
        raise InputError("file", f"Found no column of numbers in {grid.origin}.")
    top = grid.texts[filled[:_MOST_PREAMBLE]]
    if grid.is_headed:
        header: int | None = 0
        first, names = 1, top[0].tolist()
    else:
        header, first = _header_and_first_row(top, is_numeric, (sample != "").mean(axis=0) > 0.5)
        names = [""] * top.shape[1] if header is None else _names(top[header], sample, is_numeric)
    above, texts = top[first if header is None else header : first], grid.texts[filled[first:]]
    # A cell that was lost early, or seen briefly, has no reading among the sampled rows.
    for column in np.flatnonzero(~np.logical_or(*_kinds(sample)).any(axis=0)):
        if names[column] or header is None:
            distinct = list(dict.fromkeys(texts[:, column].tolist()))[:_SAMPLED_ROWS]
            is_numeric[column] = _mostly_numbers(np.array(distinct, texts.dtype)[:, None])[0]
    decimal = decimal or decimal_mark(np.vstack([texts[:_SAMPLED_ROWS], sample]), grid.separator)
    table = Table(
        names=[name or f"column {index + 1}" for index, name in enumerate(names)],
        labels=[" ".join([name, *above[1:, at].tolist()]) for at, name in enumerate(names)],
        texts=texts,
        lines=filled[first:] + 1,
        is_numeric=is_numeric,
        decimal=decimal,
        has_header=header is not None,
        notes=(_how_read(grid, decimal, filled[:first] + 1, header),),
    )
    table = _without_summaries(_without_headings(table, above))
    _refuse_shifted_rows(table, grid)
    return table


def _sample(texts: Texts, filled: Indices) -> Texts:
    """Return rows from the lower half, where there is no preamble unless the table is tiny."""
    lower_half = filled[len(filled) // 2 :]
    sample = texts[lower_half[:: max(len(lower_half) // _SAMPLED_ROWS, 1)]]
    has_number = _kinds(sample)[0].any(axis=1)
    if len(sample) < _SAMPLED_ROWS:
        sample = sample[has_number]
        is_summary = np.array([_summary_label(row) is not None for row in sample], dtype=bool)
        return sample if is_summary.all() else sample[~is_summary]
    return sample


def _mostly_numbers(texts: Texts) -> Flags:
    is_number, is_text = _kinds(texts)
    return np.asarray(is_number.sum(axis=0) > 2 * is_text.sum(axis=0))


def _how_read(grid: Grid, decimal: str | None, above: Indices, header: int | None) -> str:
    """Say how a table was read. `above` are the lines above its data."""
    note = f"Read {grid.origin}{', with decimal commas' if decimal == ',' else ''}. "
    note += "It has no header." if header is None else f"Row {above[header]} names the columns."
    if len(skipped := np.delete(above, [] if header is None else [header])):
        note += f" Passed over {listed_lines(skipped)}."
    return note


def _without_headings(table: Table, above: Texts) -> Table:
    """Leave out comments, and the headers of tables that were pasted under the first."""
    is_heading = np.zeros(len(table.texts), dtype=bool)
    for mark in _COMMENT_MARKS:
        is_heading |= np.strings.startswith(table.texts[:, 0], f"{mark} ")
    for row in above:
        named = [at for at in np.flatnonzero(table.is_numeric) if number_in(row[at], ".") is None][
            :3
        ]
        if not named:
            continue
        is_heading |= (table.texts[:, named] == row[named]).all(axis=1)
        for at in np.flatnonzero((table.texts == row[named[0]]).any(axis=1)):
            again = table.texts[at].tolist()
            if again != row.tolist() and sorted(again) == sorted(row.tolist()):
                message = f"Row {table.lines[at]} names the columns again, in another order."
                raise InputError("file", f"{message} Give all rows one order of columns.")
    return table.rows(~is_heading, "of comments or repeated headers")


def _summary_label(row: Texts) -> int | None:
    """Return the column in which a row begins with a word such as Total or Mean."""
    column = int((row != "").argmax())
    return column if SUMMARY.fullmatch(str(row[column]).rstrip(":")) else None


def _without_summaries(table: Table) -> Table:
    """Leave out totals and means under the data. A word that recurs is a cell's name instead."""
    end = len(table.texts)
    while end > 1 and (column := _summary_label(table.texts[end - 1])) is not None:
        if (table.texts[:, column] == table.texts[end - 1, column]).sum() > 1:
            break
        end -= 1
    return table.rows(np.arange(len(table.texts)) < end, "of totals or means")


def _refuse_shifted_rows(table: Table, grid: Grid) -> None:
    """Refuse a line whose length shows that its numbers may stand in the wrong columns."""
    if grid.separator not in (" ", ",") or len(table.texts) == 0:
        return
    lengths = np.array(grid.lengths)[table.lines - 1]
    usual = int(np.bincount(lengths).argmax())
    if grid.separator == " ":
        usual = min(usual, int(np.flatnonzero(table.is_numeric)[-1]) + 1)
        odd, column = np.flatnonzero(lengths < usual), int(table.is_numeric.argmax())
        problem = "too few values, and spaces do not show which is missing. Write NaN for it"
    elif table.names[usual:] and table.names[usual] == f"column {usual + 1}" and table.has_header:
        odd, column = np.flatnonzero(lengths > usual), usual
        problem = "more values than the header has names. Look for a comma within a number"
    else:
        return
    for row in odd:
        if re.match(r"[-+]?[\d.]+(?!\S)", table.texts[row, column]):
            raise InputError("file", f"Row {table.lines[row]} has {problem}.")


def _kinds(texts: Texts) -> tuple[Flags, Flags]:
    """Tell which cells hold a number, and which other text."""
    values = [[number_in(text, ".") for text in row] for row in texts.tolist()]
    is_text = np.array([[value is None for value in row] for row in values], dtype=bool)
    is_number = np.array(
        [[not math.isnan(value or 0) for value in row] for row in values], dtype=bool
    )
    return (is_number & ~is_text).reshape(texts.shape), is_text.reshape(texts.shape)


def _header_and_first_row(top: Texts, is_numeric: Flags, is_used: Flags) -> tuple[int | None, int]:
    """Return the indices of the header, if there is one, and of the first row of data."""
    is_number, is_text = _kinds(top)
    numbers, texts = is_number[:, is_numeric].sum(axis=1), is_text[:, is_numeric].sum(axis=1)
    needed = max((is_numeric & is_used).sum() / 2, 1)
    is_data = (texts == 0) & (numbers >= min(needed, 2))
    is_clean = is_data & ((top != "")[:, is_used].mean(axis=1) > 0.8)
    # The data begin where three full rows follow each other, or sooner if nothing heads them there.
    runs = np.flatnonzero(is_clean[2:] & is_clean[1:-1] & is_clean[:-2])
    end = int(runs[0]) if len(runs) else len(top)
    named = np.where(texts > numbers, (top != "")[:, is_used | is_numeric].sum(axis=1), 0)[:end]
    if named.max(initial=0) > max(needed, 1):
        header = int(named.argmax())
        after = np.flatnonzero(numbers[header + 1 :] > texts[header + 1 :])
        return header, header + 1 + (int(after[0]) if len(after) else 0)
    first = int(is_data.argmax())
    if first > 0 and (
        (top[first - 1] != "").sum() > needed or len(_split(top[first - 1])) == is_used.sum()
    ):
        return first - 1, first
    if _heads_with_times(top[first:], is_used):
        return first, first + 1
    return None, first


def _heads_with_times(rows: Texts, is_used: Flags) -> bool:
    """Tell whether the first row holds the times that head a table with a row a cell."""
    corner, times = str(rows[0, 0]), numbers_in(rows[0, 1:][is_used[1:]], ".")[0]
    if len(times) < 3 or not (np.diff(times) > 0).all() or (rows[1:, 0] == corner).any():
        return False
    if re.fullmatch(r"|(cell|track|trace|roi)s?[ _]?(id)?|id|name", corner, re.I):
        return bool(is_used[0])
    return number_in(corner, ".") is None and len(times) > 5


def _split(row: Texts) -> list[str]:
    return str(row[0]).lstrip("#% ").split() if (row[1:] == "").all() else []


def _names(header: Texts, sample: Texts, is_numeric: Flags) -> list[str]:
    """Return a name for each column, or "". A header may be split otherwise than its data."""
    names = _split(header) or header.tolist()
    names = (
        names[1:] if names[0] in _COMMENT_MARKS else [re.sub(r"^[#%] ", "", names[0]), *names[1:]]
    )
    names += [""] * (len(header) - len(names))
    named = max(index for index, name in enumerate(names) if name or not index) + 1
    is_spare = (
        is_numeric
        & ((sample != "").mean(axis=0) > 0.5)
        & (np.arange(len(names)) >= named)[: len(header)]
    )
    if is_spare.sum() == 1 and len(set(sample[:, 0].tolist())) == len(sample) and is_spare[named]:
        return ["", *names[:-1]]  # R names its rows, and writes no heading over them.
    if is_spare.any():
        raise InputError(
            "file",
            f"The header names {named} columns, but the rows have numbers in column "
            f"{is_spare.argmax() + 1} too. Name that column; or, if commas both separate and mark "
            "decimals, save the table with semicolons or tabs.",
        )
    return list(names[: len(header)])
