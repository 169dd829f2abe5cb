"""Tables that stand under each other in one sheet, each with a title and the same header."""

import numpy as np

from infodyn.traces.reading.data_rows import repeats_header
from infodyn.traces.reading.opening.sheet import RawSheet, Row, Sheet
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.table import Table

# A title has at most so many fields, and stands at most so many rows above its header.
_MAX_TITLE_FIELDS, _MAX_TITLE_DISTANCE = 3, 20
_MAX_BLOCKS = 50


def blocks_of(table: Table, plan: Plan) -> list[Sheet]:
    """Return the blocks of a table that still has all its rows; or none, if it is one block."""
    sheet, again = table.sheet, table.row_numbers(repeats_header(table))
    starts = [min(table.header, default=1), *again[np.diff(again, prepend=-1) > 1].tolist()]
    if not isinstance(sheet, RawSheet) or not 2 <= len(starts) <= _MAX_BLOCKS:
        return []
    top = sheet.top_rows(plan, table.first_row)[: table.first_row - 1]

    def row(number: int) -> Row:
        if number <= len(top):
            return list(filter(None, top[number - 1]))
        first = range(min(len(table.names), _MAX_TITLE_FIELDS + 1))
        return list(filter(None, (table.text(number - table.first_row, at) for at in first)))

    widest = min(_MAX_TITLE_FIELDS, len(table.names) - 1)
    above: list[dict[int, str]] = []
    for start in starts:
        above.append({})
        for number in range(start - 1, max(start - 1 - _MAX_TITLE_DISTANCE, 0), -1):
            if len(texts := row(number)) > widest:
                break
            if texts:
                above[-1][number] = " ".join(texts)
    # Settings that stand above every block do not name one.
    common = set.intersection(*(set(texts.values()) for texts in above))
    titles = [next((text for text in texts.values() if text not in common), "") for texts in above]
    firsts = [min(texts, default=start) for texts, start in zip(above, starts, strict=True)]
    return [
        sheet.block(title or f"block {number}", start, end)
        for number, (title, start, end) in enumerate(
            zip(titles, starts, [*firsts[1:], None], strict=True), 1
        )
    ]
