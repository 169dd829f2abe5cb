"""Ways to write a table, and to check what is read from it."""

import io
import zipfile

import openpyxl
import pytest
from numpy.testing import assert_array_equal

from infodyn.tables.plan import AmbiguityError


def assert_frames(traces, cell, time, inputs, outputs):
    assert_array_equal(traces.cell, cell)
    assert_array_equal(traces.time, time)
    assert_array_equal(traces.readings, [inputs, outputs])


def notes(traces):
    return " ".join(traces.notes)


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(stray=None, **sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if stray:
            sheet[stray] = "x"
    book.save(buffer)
    return buffer.getvalue()


def asked(read, *contents, **choices):
    """Return the question that reading raises."""
    with pytest.raises(AmbiguityError) as raised:
        read(*contents, **choices)
    return raised.value


def after_each_answer(read, *contents, **choices):
    """Follow each piece of advice as a user would: by pasting it from the message."""
    message = str(asked(read, *contents, **choices))
    advice = [eval(f"dict({keywords})") for keywords in message.split("`")[1::2]]
    assert advice
    return [read(*contents, **choices | keywords) for keywords in advice]
