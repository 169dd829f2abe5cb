"""Tables as people save them: read rightly, or refused with the remedy."""

import datetime
import gzip
import io
import re
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pytest

from infodyn import InputError, read_traces
from infodyn.tables.formats.files import open_file
from infodyn.tables.limits import SERVER_LIMITS, Limits
from infodyn.tables.pipeline import read_sources
from infodyn.tables.plan import Plan
from tests.support.tables import assert_frames, notes, workbook, zipped

NAN = np.nan
PLAIN = "cell,time,a,b\n1,0,1.5,20\n1,2.5,2.25,30\n2,0,3.5,40\n2,2.5,4.75,50\n"
HEADER, *ROWS = PLAIN.splitlines(keepends=True)
EXPECTED = ([0, 0, 1, 1], [0, 2.5, 0, 2.5], [1.5, 2.25, 3.5, 4.75], [20, 30, 40, 50])


SAME_TABLE = {
    "plain": PLAIN,
    "byte order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "windows": PLAIN.replace("\n", "\r\n"),
    "old mac": PLAIN.replace("\n", "\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "   "),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "wide digits": PLAIN.replace("2.25", "\uff12\uff0e\uff12\uff15"),
    "gzip": gzip.compress(PLAIN.encode(), mtime=0),
    "zip": zipped({"run.csv": PLAIN, "about.txt": "A run"}),
    "title and units": "Run 4\n\n" + HEADER + ",min,au,au\n" + "".join(ROWS),
    "unsorted": HEADER + "".join(ROWS[::-1]),
    "note": PLAIN.replace("30\n", "30,,out of focus\n"),
    "note of two lines": PLAIN.replace("30\n", '30,"out of\nfocus"\n'),
    "header again": HEADER + "".join(ROWS[:2]) + HEADER + "".join(ROWS[2:]),
    "totals": PLAIN + "Total,5,12,140\nMean,1.25,3,35\n",
    "ids as floats": PLAIN.replace("1,2.5", "1.0,2.5"),
    "row with no cell": PLAIN + "#N/A,0,9,9\n",
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_a_row_a_frame_however_it_is_saved(read, form):
    assert_frames(read(SAME_TABLE[form]), *EXPECTED)


@pytest.mark.parametrize(("name", "encoding"), [("Intensité", "cp1252"), ("蛍光強度", "shift_jis")])
def test_names_in_legacy_code_pages(read, name, encoding):
    traces = read(f"t,{name},b\n0,1,2\n1,2,3\n".encode(encoding), input=name)
    assert_frames(traces, [0, 0], [0, 1], [1, 2], [2, 3])


def test_no_header(read):
    assert_frames(read("".join(ROWS), cell=1, time=2, input=3, output=4), *EXPECTED)


def test_words_and_ids_in_two_columns(read):
    text = "well,track,frame,a,b\nA,1,0,on,-\nA,1,1,OFF,+\nB,1,0,off,+\nB,1,1,On,-\n"
    traces = read(text, cell=["well", "track"])
    assert_frames(traces, [0, 0, 1, 1], [0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0])
    with pytest.raises(InputError, match=r"Rows 2 and 4 both have .* 'well' tells the cells apart"):
        read(text)


def test_a_tiny_table_with_a_title_and_units(read):
    traces = read("My title\n\nt,a,b\nmin,au,au\n0,1,2\n1,2,3\n")
    assert_frames(traces, [0, 0], [0, 1], [1, 2], [2, 3])
    assert traces.unit == "min"


@pytest.mark.parametrize(
    ("text", "decimal", "inputs"),
    [
        ('a,b\n"1,500",2.5\n999,3.5\n', None, [1500, 999]),
        ("a,b\n254.125,2\n255,3\n", None, [254.125, 255]),
        ("a;b\n1.500,5;2\n999;3\n", None, [1500.5, 999]),
        ("a;b\n1.500;2\n999;3\n", ",", [1500, 999]),
        ("a;b\n1.500;2\n999;3\n", ".", [1.5, 999]),
        ("a;b\n1,500;2.5\n1,25;3.5\n", None, [1.5, 1.25]),
    ],
)
def test_thousands_and_decimals(read, text, decimal, inputs):
    assert read(text, decimal=decimal).readings[0].tolist() == inputs


def test_what_is_left_out_is_reported(read):
    traces = read("t,a,b\n0,1,2\n1,NA,3\n2,,\n,4,4\n4,blur,5\n5,6,6\n6,7,7\n7,8,8\nSum,26,35\n")
    assert_frames(traces, [0] * 6, [0, 1, 4, 5, 6, 7], [1, NAN, NAN, 6, 7, 8], [2, 3, 5, 6, 7, 8])
    for note in (
        "1 row of totals or means (row 10)",
        "1 row with no time in 't' (row 5)",
        "'blur' for a missing input (row 6)",
        "1 frame with neither reading",
        "'a' is missing in 2 frames",
    ):
        assert note in notes(traces)


def test_columns_that_shared_a_name_are_cells(read):
    traces = read("t,a,b,a.1,b.1\n0,1,2,3,4\n1,5,6,7,8\n")
    assert_frames(traces, [0, 0, 1, 1], [0, 1, 0, 1], [1, 5, 3, 7], [2, 6, 4, 8])


def test_a_cell_may_be_called_like_a_summary(read):
    assert_frames(read(PLAIN.replace("\n2,", "\nMax,")), *EXPECTED)


def test_trackmate_has_four_header_rows(read):
    traces = read(
        "LABEL,ID,TRACK_ID,POSITION_T,FRAME,AREA,CIRCULARITY\n"
        "Label,Spot ID,Track ID,T,Frame,Area,Circularity\n"
        "Label,Spot ID,Track ID,T,Frame,Area,Circ.\n"
        ",,,(sec),,(micron^2),\n"
        "ID7,7,0,20.0,2,31.5,Infinity\nID5,5,0,0.0,0,30.5,0.9\n"
        "ID8,8,1,10.0,1,12.5,0.7\nID9,9,1,0.0,0,11.5,0.8\n",
        input="area",
        output="circularity",
    )
    assert_frames(
        traces, [0, 0, 1, 1], [0, 20, 0, 10], [30.5, 31.5, 11.5, 12.5], [0.9, NAN, 0.8, 0.7]
    )
    assert "The header also has rows 2, 3, 4." in notes(traces)


def test_a_preamble_and_a_header_split_by_spaces(read):
    rows = "".join(f"{step}.5\t{10 - step}.25\t0.1\n" for step in range(6))
    traces = read(f"Exported traces\nDate: today\nMovie: film.sif\n\na  b  E\n{rows}")
    steps = np.arange(6)
    assert_frames(traces, [0] * 6, steps, steps + 0.5, 10.25 - steps)
    assert read(f"Exported by camera\na  b  E\n{rows}", input=1, output=2).names == ("a", "b")


def test_a_row_a_cell(read):
    text = "ID,class,a_-5,a_0,a_5,b_-5,b_0,b_5\np,1,1,2,3,4,5,6\nq,2,7,8,,9,10,\n"
    traces = read(text + "Total,3,8,10,3,13,15,6\n")
    assert_frames(traces, [0, 0, 0, 1, 1], [-5, 0, 5, -5, 0], [1, 2, 3, 7, 8], [4, 5, 6, 9, 10])
    assert_frames(read(text, where={"class": 2}), [0, 0], [-5, 0], [7, 8], [9, 10])


def test_imagej_with_a_background_and_a_short_channel(read):
    header = " ,Mean(1),Mean(2),Mean(Background)\n"
    traces = read(header + "1,5,6,1\n2,7,8,1\n", header + "1,15,16,1\n2,17,18,1\n3,19,20,1\n")
    inputs, outputs = [5, 7, NAN, 6, 8, NAN], [15, 17, 19, 16, 18, 20]
    assert_frames(traces, [0, 0, 0, 1, 1, 1], [1, 2, 3] * 2, inputs, outputs)
    assert "Left out the background, 'Mean(Background)'" in notes(traces)


@pytest.mark.parametrize(
    "text",
    [
        "t,c1,c2\n0,1,4\n1,2,6\n2,3,5\n",
        "c1,c2\n1,4\n2,6\n3,5\n",
        "t,c1,c2,Average,Err\n0,1,4,2.5,1\n1,2,6,4,2\n2,3,5,4,1\n",
        " ,Area1,Mean1,Area2,Mean2\n0,9,1,8,4\n1,9,2,8,6\n2,9,3,8,5\n",
        "cell,0,1,2\nA,1,2,3\nB,4,6,5\n",
        ",0,1,2\nA,1,2,3\nB,4,6,5\n",
    ],
)
def test_a_file_a_channel(read, text):
    readings = [1, 2, 3, 4, 6, 5]
    assert_frames(read(text, text), [0, 0, 0, 1, 1, 1], [0, 1, 2] * 2, readings, readings)


def test_a_cell_that_is_lost_early_is_kept(read):
    text = "t,c1,c2\n0,1,7\n1,2,8\n" + "".join(f"{time},3,\n" for time in range(2, 9))
    traces = read(text, text)
    assert traces.readings[0, traces.cell == 1].tolist() == [7, 8]


def test_sheets(read):
    frames = [["cell", "time", "a", "b"], *zip(*EXPECTED, strict=True)]
    green, red = [["t", "p", "q"], [0, 1, 2], [5, 3, 4]], [["t", "q", "p"], [0, 6, 5], [5, 8, 7]]
    book = workbook(Empty=[], Run=frames, GFP=green, RFP=red)
    assert_frames(read(book), *EXPECTED)
    assert_frames(read(book, sheet="run"), *EXPECTED)
    traces = read(book, input="GFP", output="RFP")
    assert_frames(traces, [0, 0, 1, 1], [0, 5, 0, 5], [1, 3, 2, 4], [5, 7, 6, 8])


def test_a_stray_cell_far_away_is_refused_before_room_is_made(read):
    book = workbook(stray="XFD1048576", Run=[["a", "b"], [1, 2]])
    with pytest.raises(InputError, match="over 20,000,000 fields"):
        open_file("", book, SERVER_LIMITS)
    with pytest.raises(InputError, match="row 1048576 and column 16384"):
        read(book)


def test_cells_that_do_not_state_their_place(read):
    archive = zipfile.ZipFile(io.BytesIO(workbook(Run=[["a", "b"], [1, 2], [3, 4]])))
    files = {name: re.sub(rb'<c r="\w+"', b"<c", archive.read(name)) for name in archive.namelist()}
    assert_frames(read(zipped(files)), [0, 0], [0, 1], [1, 3], [2, 4])
    sheet = "xl/worksheets/sheet1.xml"
    files[sheet] = files[sheet].replace(b'<row r="3"', b'<row r="1000000"')
    with pytest.raises(InputError, match="too large"):
        open_file("", zipped(files), Limits(fields=200_000))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"a.csv": data})])
def test_each_limit_is_named(pack):
    data = pack(b"a,b,c\n" + b"1,2,3\n" * 999)
    limits = {"2,999 fields": Limits(fields=2999), "2 columns": Limits(columns=2)}
    if pack is not bytes:
        limits["0.001 MB"] = Limits(unpacked_bytes=1000)
    for named, limit in limits.items():
        with pytest.raises(InputError, match=f"too large .* over {named}"):
            read_sources([open_file("", data, limit)], Plan("a", "b"))
    assert read_sources([open_file("", data, Limits(9000, 3000, 3))], Plan("a", "b")).frames == 999


@pytest.mark.filterwarnings("ignore:Determining the column names")
@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, pl.LazyFrame])
def test_data_frames(make):
    columns = {
        "cell": [1.0, 1.0, 2.0, None],
        "time": [datetime.timedelta(seconds=seconds) for seconds in (-30, 90_000.5, 0, 0)],
        "a": [True, False, None, True],
        "b": [0.5, NAN, 2.5, 3.5],
    }
    traces = read_traces(make(columns), input="a", output="b")
    assert_frames(traces, [0, 0, 1], [-30, 90_000.5, 0], [1, 0, NAN], [0.5, NAN, 2.5])
    assert traces.unit == "s"


def test_pandas_index_categories_and_dates():
    frame = pd.DataFrame({0: [1, 2, 3], 1: [4, 5, 6], "cell": pd.Categorical(["p", "p", "q"])})
    frame["time"] = pd.to_datetime([0, 60, 0], unit="s")
    traces = read_traces(frame.set_index(["cell", "time"]), input="0", output="1")
    assert_frames(traces, [0, 0, 1], [0, 60, 0], [1, 2, 3], [4, 5, 6])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\1\2\0\0\1", "not a table"),
        (b"\x89PNG\0\0\1", "a picture"),
        ('{"format": "infodyn-circuit", "version": 2}', "a circuit file"),
        ('[{"t": 0, "a": 1, "b": 2}]', "is JSON"),
        ('<?xml version="1.0"?>\n<sbml level="3">', "an SBML model"),
        ('<svg xmlns="http://www.w3.org/2000/svg">', "an SVG drawing"),
        ("<!DOCTYPE html>\n<title>infodyn: a fit</title>", "a page that infodyn wrote"),
        ("\ufeffquantity,value,low,high,unit\nu_m,1,0,2,", "infodyn's results"),
        (b"MATLAB 7.3 MAT-file", "option -v7"),
        (f"t,a,b,n\n0,1,2,{'x' * 140_000}\n1,2,3,y\n", "Row 2 has a field of over 131,072"),
        ("a;b\n1,000;2\n2,000;3\n", "comma may mark decimals or thousands"),
        ("a;b\n1,250;2\n25;3\n", "comma may mark decimals or thousands"),
        ("t,a,b,c\n0,1,2,x\n1,2,5,3,x\n2,3,3,x\n3,1,1,x\n", "Row 3 has more values"),
        ("t,a,b\n0,1,2\n1,2,3\n2,1,1\n3,1,1\n4x,1,1\n5x,1,1\n6x,1,1\n", "such as '4x'"),
        (b"PK\3\4xx", "damaged"),
        (b"\x1f\x8bxx", "damaged"),
        ("a,b\n", "no column of numbers"),
        ("a,c\n1,2\n", "no 'b' for the output. Choose from 'a', 'c'"),
        (PLAIN + ROWS[0], "Rows 2 and 6 both have 'cell' = '1' and 'time' = '0'"),
        ("a\tb\n1,500\t2,250\n", "comma may mark decimals or thousands"),
        ("a;b\n1.500;2\n999;3\n", "point may mark decimals or thousands"),
        ("t,a,b\n0,1,5,2,25\n1,1,25,3,5\n", "semicolons or tabs"),
        ("t,a,b\n0,1,2\n1,2,5,3\n2,3,3\n3,1,1\n", "Row 3 has more values"),
        ("t a b\n0 1 2\n1   4\n2 3 3\n3 1 1\n", "Row 3 has too few values"),
        ('t,a,b,n\n0,1,2,x\n1,2,3,"5 in\n2,1,1,x\n', "in row 3 is not closed"),
        ("t,a,b\n0,1,2\nt,b,a\n1,2,1\n2,2,1\n3,2,1\n", "Row 3 names the columns again"),
        ("t,a,b\n23:59:30,1,2\n00:00:00,2,3\n", "pass midnight"),
        ("t,a,b\n,1,2\n,2,3\n", "'t' holds no time"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(content)


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ("time (s),c1,c3\n0,1,2\n1,2,1\n", "only one has 'c2' and 'c3'"),
        ("time (s),c1,c2\n0.1,1,2\n1.1,2,1\n", "no time in common"),
        ("time (min),c1,c2\n0,1,2\n1,2,1\n", "count time in min and s"),
    ],
)
def test_two_tables_must_match(read, outputs, message):
    with pytest.raises(InputError, match=message):
        read("time (s),c1,c2\n0,1,2\n1,2,1\n", outputs)
