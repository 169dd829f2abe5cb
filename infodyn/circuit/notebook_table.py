"""The small tables that a notebook shows for results."""

from collections.abc import Iterable
from html import escape

# A name, a value and its meaning.
Row = tuple[str, float | str, str]


def notebook_table(caption: str, rows: Iterable[Row]) -> str:
    """Return the table as HTML. Numbers have six digits."""
    lines = (
        f'<tr><th scope="row">{escape(name)}</th>'
        f"<td>{escape(value) if isinstance(value, str) else f'{value:.6g}'}</td>"
        f'<td style="text-align: left">{escape(meaning)}</td></tr>'
        for name, value, meaning in rows
    )
    return f"<table><caption>{escape(caption)}</caption><tbody>{''.join(lines)}</tbody></table>"
