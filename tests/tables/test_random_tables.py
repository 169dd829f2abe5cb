"""Known traces come back exactly from any mixture of forms, or after following advice."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from infodyn.tables.plan import AmbiguityError
from tests.support.written_tables import written

TABLES_A_TEST = 50


def read_with_advice(read, files, arguments, questions=2):
    """The first answer to each question is the likeliest, and must be right for these tables."""
    try:
        return read(*files, **arguments)
    except AmbiguityError as question:
        if questions == 0 or not question.answers:
            raise
        return read_with_advice(
            read, files, arguments | question.answers[0].arguments, questions - 1
        )


def check(read, table):
    traces = read_with_advice(read, table.files, table.arguments)
    cells = table.readings.shape[1]
    assert_array_equal(traces.readings, table.readings.reshape(2, -1))
    assert_array_equal(traces.cell, np.arange(cells).repeat(len(table.seconds)))
    assert_array_equal(traces.time - traces.time[0], np.tile(table.seconds, cells))


@pytest.mark.parametrize("batch", range(6))
def test_known_traces_come_back(read, batch):
    for seed in range(batch * TABLES_A_TEST, (batch + 1) * TABLES_A_TEST):
        table = written(seed)
        try:
            check(read, table)
        except Exception as error:
            error.add_note(str(table.about))
            raise
