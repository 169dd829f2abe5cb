"""Sources whose columns have types of their own."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy.io import savemat

from infodyn import InputError, read_traces
from infodyn.tables.formats.files import open_file
from infodyn.tables.limits import Limits
from tests.support.tables import after_each_answer, assert_frames

A, B = np.random.default_rng(0).normal(size=(2, 3, 10))
TIMES = 2.5 * np.arange(10)
EXPECTED = (np.arange(3).repeat(10), np.tile(TIMES, 3), A.ravel(), B.ravel())


def matlab(**variables):
    file = io.BytesIO()
    savemat(file, variables, do_compression=True)
    return file.getvalue()


def objects(values):
    array = np.empty(len(values), dtype=object)
    array[:] = list(values)
    return array


def structs(*records):
    array = np.empty(len(records), dtype=[(name, object) for name in records[0]])
    for at, record in enumerate(records):
        array[at] = tuple(record.values())
    return array


@pytest.mark.parametrize(
    "variables",
    [
        {"a": A, "b": B, "time": TIMES},
        {"a": A.T, "b": B.T, "t": TIMES[:, None], "note": "text", "gain": 2},
        {"run": {"a": A, "b": B, "time": TIMES}},
        {"a": objects(A), "b": objects(B), "time": TIMES},
        {
            "data": structs(
                *({"time": TIMES, "a": a, "b": b, "id": 1} for a, b in zip(A, B, strict=True))
            )
        },
        {"cell": EXPECTED[0], "time": EXPECTED[1], "a": A.ravel(), "b": B.ravel()},
    ],
    ids=["matrices", "transposed", "a struct", "cell arrays", "structs", "vectors"],
)
def test_matlab(read, variables):
    assert_frames(read(matlab(**variables)), *EXPECTED)


def test_structs_have_their_own_times_and_conditions(read):
    data = structs(
        {"t": [0.0, 1, 2], "a": [1.0, 2, 3], "b": [4.0, 5, 6], "strain": "wt"},
        {"t": [5.0, 7], "a": [7.0, 8], "b": [9.0, np.nan], "strain": "ko"},
    )
    assert read(matlab(data=data)).time.tolist() == [0, 1, 2, 5, 7]
    assert_frames(
        read(matlab(data=data), where={"strain": "ko"}), [0, 0], [5, 7], [7, 8], [9, np.nan]
    )


def test_matrices_with_no_times_are_asked_about(read):
    by_row, by_column, _ = after_each_answer(read, matlab(a=A, b=B))
    assert_array_equal(by_row.readings, [A.ravel(), B.ravel()])
    assert_array_equal(by_column.readings, [A.T.ravel(), B.T.ravel()])


def test_one_matrix_is_a_table_with_no_header(read):
    file = matlab(data=np.column_stack(EXPECTED))
    assert_frames(read(file, cell=1, time=2, input=3, output=4), *EXPECTED)


def test_matlab_files_that_cannot_be_read(read):
    with pytest.raises(InputError, match="damaged"):
        read(matlab(a=A, b=B)[:200])
    with pytest.raises(InputError, match="writetable"):
        read(matlab(note="text"))
    with pytest.raises(InputError, match="unpacks to over"):
        open_file("", matlab(a=np.zeros(1000)), Limits(unpacked_bytes=5000))


def test_frames_with_a_column_a_cell():
    index = pd.to_timedelta(TIMES, unit="s")
    a, b = (pd.DataFrame(values.T, index, ["p", "q", "r"]) for values in (A, B))
    assert_frames(read_traces([a, b]), *EXPECTED)
    assert_frames(
        read_traces(pd.concat({"a": a, "b": b}, axis=1), input="a", output="b"), *EXPECTED
    )


def test_reading_leaves_the_frame_as_it_was():
    frame = pd.DataFrame({"z": [1.0, -999, 3], "x": [np.inf, 2, 3]})
    before = frame.copy()
    assert np.isnan(read_traces(frame).readings).sum() == 2
    assert frame.equals(before)
