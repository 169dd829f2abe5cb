"""CSV, TSV and plain text, in any encoding. pandas parses the data, and `csv` the sampled rows."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from infodyn.circuit.errors import InputError
from infodyn.tables.columns import Column, Labels, TextColumn, build_column
from infodyn.tables.formats.sheet import RawSheet, Row, lower_half_sample, top_row_count
from infodyn.tables.limits import Limits
from infodyn.tables.plan import Plan

_DELIMITERS = {"tab": "\t", "space": " "}
# With these a column stays typed. Rarer words make it one of texts, which is only slower.
_COMMON_MISSING_WORDS = ["NA", "NaN", "nan", "#N/A"]
_NUMBER = re.compile(r"\s*[-+]?[\d.,]*\d(?:[eE][-+]?\d+)?\s*")
# Narrow fields take about this many bytes, which tells the width before the separator is known.
_BYTES_PER_FIELD = 5
# Up to this size every line is looked at. Beyond it, lines are found by their place in the file.
_SMALL_FILE_BYTES = 50_000

_SAMPLED_BYTES, _MAX_DETECTION_BYTES = 2000, 100_000
_PRINTABLE_ASCII = bytes(range(9, 11)) + bytes(range(32, 127))


class TextSheet(RawSheet):
    """A sheet of delimited text. `text` is UTF-8, with line feeds for line ends."""

    def __init__(
        self, name: str, origin: str, text: bytes, limits: Limits, rows_above: int = 0
    ) -> None:
        super().__init__(name, origin, len(text), rows_above)
        self._text, self._limits = text, limits

    @cached_property
    def lower_lines(self) -> list[str]:
        """Lines from all over the lower half."""
        if len(self._text) <= _SMALL_FILE_BYTES:
            lines = [line for line in self._text.split(b"\n") if line.strip(b' \t,;|"')]
            return [lines[at].decode() for at in lower_half_sample(len(lines), 1)]
        text = self._text
        end = len(text.rstrip(b' \t,;|"\n')) if text[-2:-1] in b' \t,;|"\n' else len(text)
        width = len(self._line_at(end // 2)) // _BYTES_PER_FIELD
        starts = {text.rfind(b"\n", 0, place) + 1 for place in lower_half_sample(end, width)}
        return [self._line_at(start).decode() for start in sorted(starts)]

    def _line_at(self, place: int) -> bytes:
        end = self._text.find(b"\n", place)
        return self._text[self._text.rfind(b"\n", 0, place) + 1 : end if end >= 0 else None]

    def lower_rows(self, plan: Plan) -> list[Row]:
        self._check_size(plan)
        return [split_line(line, plan.separator) for line in self.lower_lines]

    def top_rows(self, plan: Plan, at_least: int = 0) -> list[Row]:
        count = max(top_row_count(self._check_size(plan)), at_least)
        return [row for row, _ in islice(self._rows(plan.separator), count)]

    def block(self, name: str, first_row: int, end_row: int | None) -> "TextSheet":
        lines = self._text.split(b"\n")[first_row - 1 : end_row and end_row - 1]
        return TextSheet(name, self.origin, b"\n".join(lines), self._limits, first_row - 1)

    def has_layout_of(self, other: "TextSheet", plan: Plan) -> bool:
        """Return whether the header is the other's, and the data begin in the same row."""
        first_row, mark = plan.first_row or 1, _delimiter(plan.separator).encode()
        ours, theirs = (sheet._text.split(b"\n", first_row)[:first_row] for sheet in (self, other))
        return (
            len(ours) == len(theirs) == first_row
            and all(ours[row - 1] == theirs[row - 1] for row in plan.header or ())
            and all(
                one[:1].isdigit() == two[:1].isdigit()
                for one, two in zip(ours, theirs, strict=True)
            )
            and (mark == b" " or ours[-1].count(mark) == theirs[-1].count(mark))
        )

    def stack(self, others: Sequence["TextSheet"], first_row: int) -> "TextSheet":
        """Return one sheet with the data rows of this and of others that have its layout."""
        sheets = [self, *others]
        pieces = [sheet._text.rstrip().split(b"\n", first_row - 1) for sheet in sheets]
        text = b"\n".join([*pieces[0][:-1], *(own[-1] for own in pieces), b""])
        stacked = TextSheet(self.name, self.origin, text, self._limits)
        codes = np.repeat(np.arange(len(sheets)), [own[-1].count(b"\n") + 1 for own in pieces])
        stacked.parts = Labels(codes, [sheet.name for sheet in sheets])
        return stacked

    def columns(self, plan: Plan) -> list[Column]:
        # In spaced text, only the words show which value a short row has.
        words = [] if plan.separator == "space" else _COMMON_MISSING_WORDS
        frame = self._parse(plan, words)
        if words and _has_empty_row(frame):
            frame = self._parse(plan, [])  # A row of NA is a frame, and a blank one is not.
        columns = [
            build_column(values.to_numpy(), plan.decimal, partial(self._as_written, plan, at))
            for at, values in frame.items()
        ]
        if b'"' in self._text:
            self._check_unclosed_quotes(columns, plan)
        return columns

    def _as_written(self, plan: Plan, column: int) -> Column:
        return build_column(self._parse(plan, [], dtype=object)[column].to_numpy(), plan.decimal)

    def _parse(self, plan: Plan, missing_words: list[str], **options: Any) -> Any:
        first_row = plan.first_row or 1
        rows = list(islice(self._rows(plan.separator), first_row))
        if len(rows) < first_row:
            raise InputError("first_row", f"Found no row of data from row {first_row} on.")
        file = io.BytesIO(self._text)
        parse = partial(
            pd.read_csv,
            file,
            sep=r"\s+" if plan.separator == "space" else _delimiter(plan.separator),
            decimal=plan.decimal or ".",
            header=None,
            index_col=False,
            skipinitialspace=True,
            skip_blank_lines=False,
            keep_default_na=False,
            na_values=["", *missing_words],
            low_memory=False,
            # While the mark is unclear, no text may become a number.
            **(options if plan.decimal else {"dtype": object}),
        )
        likely_width = max(map(len, [rows[-1][0], *self.lower_rows(plan)]))
        for is_last_try in (False, True):
            width = self._max_width(plan) if is_last_try else likely_width
            self._limits.check_shape(self._line_count, width)
            file.seek(rows[-2][1] if first_row > 1 else 0)
            try:
                return parse(names=range(max(width, 1)))
            except pd.errors.ParserError as error:
                if opened := re.search(r"inside string starting at row (\d+)", str(error)):
                    raise _unclosed_quote_error(
                        self.rows_above + first_row + int(opened[1])
                    ) from None
        raise InputError(
            "file", "The rows cannot be split into fields. Save the table again as CSV."
        )

    def _max_width(self, plan: Plan) -> int:
        """Return at least the number of fields in the longest row."""
        if b'"' in self._text:
            return max(len(row) for row, _ in self._rows(plan.separator))
        if plan.separator == "space":
            return max(len(line.split()) for line in io.BytesIO(self._text))
        mark = _delimiter(plan.separator).encode()
        return max(line.count(mark) for line in io.BytesIO(self._text)) + 1

    @cached_property
    def _line_count(self) -> int:
        """It is only needed for a limit."""
        return self._text.count(b"\n") if self._limits.fields < math.inf else 0

    def _check_size(self, plan: Plan) -> int:
        """Reject too large a table before any row is split. Return about how wide it is."""
        mark = _delimiter(plan.separator)
        counts = sorted(
            len(line.split()) if mark == " " else re.sub(r'"[^"]*"', "", line).count(mark) + 1
            for line in self.lower_lines
        )
        width = counts[len(counts) // 2] if counts else 1
        self._limits.check_shape(self._line_count, width)
        return width

    def _rows(self, separator: str | None) -> Iterator[tuple[Row, int]]:
        """Yield each row, with the place in the text at which the next begins."""
        file, number, lines_read = io.BytesIO(self._text), self.rows_above + 1, 0
        reader = _csv_reader((line.decode() for line in file), separator)
        try:
            for row in reader:
                if reader.line_num > lines_read + 1 and any(
                    _swallows_rows(text, separator) for text in row
                ):
                    raise _unclosed_quote_error(number)
                number, lines_read = number + 1, reader.line_num
                yield [text.strip() for text in row], file.tell()
        except csv.Error:
            if reader.line_num > lines_read + 1:
                raise _unclosed_quote_error(number) from None
            raise InputError(
                "file",
                f"Row {number} has a field of over {csv.field_size_limit():,} characters. "
                "Shorten it, or delete its column.",
            ) from None

    def _check_unclosed_quotes(self, columns: list[Column], plan: Plan) -> None:
        for column in columns:
            if isinstance(column, TextColumn):
                is_swallowing = column.rows_where(partial(_swallows_rows, separator=plan.separator))
                if is_swallowing.any():
                    raise _unclosed_quote_error(
                        self.rows_above + (plan.first_row or 1) + is_swallowing.argmax()
                    )


def split_line(line: str, separator: str | None) -> Row:
    """Split one line by itself, so that a stray quotation mark spoils no other."""
    try:
        return [text.strip() for text in next(_csv_reader([line], separator))]
    except csv.Error:
        return []


def _delimiter(separator: str | None) -> str:
    return _DELIMITERS.get(separator or "", separator or ",")


def _csv_reader(lines: Iterable[str], separator: str | None) -> Any:
    if separator == "space":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=_delimiter(separator), skipinitialspace=True)


def _has_empty_row(frame: Any) -> bool:
    is_empty = frame[0].isna()
    return bool(is_empty.any() and frame[is_empty].isna().all(axis=1).any())


def _swallows_rows(text: str, separator: str | None) -> bool:
    """Return whether a quoted field runs on over lines of numbers."""
    return "\n" in text and any(
        sum(bool(_NUMBER.fullmatch(field)) for field in line.split(_delimiter(separator))) > 1
        for line in text.split("\n")[1:]
    )


def _unclosed_quote_error(row: object) -> InputError:
    return InputError("file", f'A quotation mark (") in row {row} is not closed there. Delete it.')


def to_utf8(data: bytes) -> tuple[bytes, str]:
    """Return the text, and the name of its encoding. A wrong guess can only spoil names."""
    encoding = "UTF-8"
    if b"\0" in data[:_SAMPLED_BYTES] or not data.isascii():
        text, encoding = _decode(data)
        data = text.replace("\N{BYTE ORDER MARK}", "").encode()
    if b"\r" in data and b"\r" in (data := data.replace(b"\r\n", b"\n")):
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    return data.rstrip(b"\x1a\0"), encoding


def _decode(data: bytes) -> tuple[str, str]:
    sample = data[:_SAMPLED_BYTES]
    for encoding, is_likely in (
        ("UTF-32", data.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff"))),
        ("UTF-16", data.startswith((b"\xff\xfe", b"\xfe\xff"))),
        ("UTF-16-LE", sample[1::2].count(0) > len(sample) / 4),
        ("UTF-16-BE", sample[::2].count(0) > len(sample) / 4),
        ("UTF-8", True),
    ):
        with suppress(UnicodeDecodeError):
            if is_likely:
                return data.decode(encoding), encoding
    with suppress(UnicodeDecodeError):
        # Western text has its accents one or two at a time.
        if not re.search(rb"[\x80-\xff]{3}", data):
            return data.decode("Windows-1252"), "Windows-1252"
    encoding = _detect_legacy_encoding(data)
    return data.decode(encoding, "replace"), encoding


def _detect_legacy_encoding(data: bytes) -> str:
    """Return the likeliest encoding among those that leave digits and separators as they are."""
    from charset_normalizer import from_bytes  # Only other scripts need it.

    lines = [line for line in data[:_MAX_DETECTION_BYTES].splitlines() if not line.isascii()]
    for match in from_bytes(b"\n".join(lines)):
        if _PRINTABLE_ASCII.decode(match.encoding, "replace") == _PRINTABLE_ASCII.decode():
            return match.encoding
    return "Windows-1252"
