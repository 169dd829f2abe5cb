"""Time the reading of tables beside its baselines, and a server's refusals of tables too large."""

import gzip
import io
import resource
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import infodyn
from infodyn.tables.formats.files import open_file
from infodyn.tables.limits import SERVER_LIMITS, TooLargeError
from infodyn.tables.pipeline import read_sources
from infodyn.tables.plan import Plan

_FRAMES, _REPEATS = 200, 5
_RNG = np.random.default_rng(0)
_read = partial(infodyn.read_traces, input="GFP", output="RFP")


def ratio(ours: Callable[[], object], baseline: Callable[[], object]) -> str:
    """Take turns, and compare the least CPU times."""
    seconds = np.empty((_REPEATS, 2))
    for repeat in range(_REPEATS):
        for side, work in enumerate((ours, baseline)):
            began = time.process_time()
            work()
            seconds[repeat, side] = time.process_time() - began
    least = seconds.min(axis=0)
    return f"{least[0]:.3f} s over {least[1]:.3f} s = {least[0] / least[1]:.2f}"


def long_frame(cells: int) -> Any:
    """Return a table with a row a frame."""
    gfp, rfp = _RNG.normal(500, 100, (2, cells * _FRAMES)).round(2)
    cell, frame = np.divmod(np.arange(cells * _FRAMES), _FRAMES)
    return pd.DataFrame({"cell": cell, "time": 2 * frame, "GFP": gfp, "RFP": rfp})


def wide_frame(cells: int, frames: int = _FRAMES) -> Any:
    """Return a table with a column for each channel of each cell."""
    names = [f"{name}_{cell}" for name in ("GFP", "RFP") for cell in range(cells)]
    readings = _RNG.normal(500, 100, (frames, 2 * cells)).round(2)
    return pd.DataFrame(readings, pd.Index(2 * np.arange(frames), name="time"), names)


def _packed(rows: int, others: bytes) -> bytes:
    """Return a long table whose rows have these other fields, in gzip."""
    header = b"cell,time,GFP,RFP" + b"".join(b",c%d" % at for at in range(others.count(b",")))
    lines = (
        b"%d,%d,%d,%d%s" % (*divmod(row, _FRAMES), row % 7, row % 5, others) for row in range(rows)
    )
    return gzip.compress(b"\n".join([header, *lines]), 6)


def _workbook(rows: int, last_column: str) -> bytes:
    """Return a workbook whose header reaches to a column far away."""
    file, grown = io.BytesIO(), io.BytesIO()
    with pd.ExcelWriter(file) as writer:
        long_frame(1).head(1).to_excel(writer, index=False)
        writer.sheets["Sheet1"][f"{last_column}1"] = "note"
    added = "".join(
        f'<row r="{row}">'
        + "".join(
            f'<c r="{column}{row}"><v>{value}</v></c>'
            for column, value in zip("ABCD", (*divmod(row, _FRAMES), row % 7, row % 5), strict=True)
        )
        + "</row>"
        for row in range(3, rows)
    )
    with (
        zipfile.ZipFile(file) as source,
        zipfile.ZipFile(grown, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            target.writestr(
                name, source.read(name).replace(b"</sheetData>", f"{added}</sheetData>".encode())
            )
    return grown.getvalue()


def _tables_at_limits() -> Iterator[tuple[str, bytes, bytes]]:
    """Yield each limit, a table just past it, and one of the same kind at its tenth."""
    long_numbers, digits = b",0.123456789012345" * 5, b",1" * 16
    yield "100 MB unpacked", _packed(1_050_000, long_numbers), _packed(98_000, long_numbers)
    yield "20 million fields", _packed(1_010_000, digits), _packed(100_000, digits)
    yield "20 million fields, in xlsx", _workbook(205_000, "CV"), _workbook(20_000, "CV")
    wide = (wide_frame(cells, 20).to_csv().encode() for cells in (50_500, 5_000))
    yield "100,000 columns", next(wide), next(wide)


def _served(data: bytes, *, is_refused: bool) -> None:
    try:
        read_sources([open_file("", data, SERVER_LIMITS)], Plan("GFP", "RFP"))
    except TooLargeError:
        if is_refused:
            return
        raise
    assert not is_refused


def peak_megabytes_of_refusal(data: bytes) -> float:
    """Return the whole process's, with Python and its libraries."""
    _served(data, is_refused=True)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def _zip_of_cells(cells: int) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for cell, rows in long_frame(cells).groupby("cell"):
            archive.writestr(f"cell_{cell}.csv", rows.drop(columns="cell")[:60].to_csv(index=False))
    return file.getvalue()


def _read_each_with_pandas(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            pd.read_csv(io.BytesIO(archive.read(name)))


def peak_megabytes_of_workbook(stray_row: int | None) -> float:
    """Return the whole process's, after reading 2,000 rows and perhaps one cell far below."""
    file = io.BytesIO()
    with pd.ExcelWriter(file) as writer:
        long_frame(10).to_excel(writer, index=False)
        if stray_row:
            writer.sheets["Sheet1"][f"H{stray_row}"] = "note"
    read_sources([open_file("run.xlsx", file.getvalue(), SERVER_LIMITS)], Plan("GFP", "RFP"))
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def main() -> None:
    """Print the figures."""
    # A process inherits its parent's peak memory, so these are started while the parent is small.
    context = get_context("forkserver")
    with (
        ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
        tempfile.TemporaryDirectory() as folder,
    ):
        pool.submit(int).result()
        long, wide = Path(folder, "long.csv"), Path(folder, "wide.csv")
        long_frame(5_000).to_csv(long, index=False)
        print(
            "A million rows, over pandas (target ≤ 4):",
            ratio(lambda: _read(long), lambda: pd.read_csv(long)),
        )
        long_frame(5_000).sort_values(["time", "cell"]).to_csv(long, index=False)
        print("The same, sorted by time:", ratio(lambda: _read(long), lambda: pd.read_csv(long)))
        long_frame(10_000).to_csv(long, index=False)
        wide_frame(10_000).to_csv(wide)
        print(
            "200 × 20,000, over a long table (target ≤ 3):",
            ratio(lambda: _read(wide), lambda: _read(long)),
        )
        frame = long_frame(2_500)
        arrays = [frame[name].to_numpy().reshape(-1, _FRAMES) for name in ("GFP", "RFP", "time")]
        print(
            "A data frame, over Traces (target ≤ 3):",
            ratio(lambda: _read(frame), lambda: infodyn.Traces(*arrays)),
        )
        (packed := Path(folder, "cells.zip")).write_bytes(_zip_of_cells(2_000))
        print(
            "A zip of 2,000 files, over pandas (target ≤ 3):",
            ratio(lambda: _read(packed), lambda: _read_each_with_pandas(packed)),
        )
        stray, plain = pool.map(peak_megabytes_of_workbook, (1_000_000, None))
        print(f"A stray cell in row 1,000,000, over none: {stray:.0f} MB over {plain:.0f} MB")
        for limit, past, tenth in _tables_at_limits():
            times = ratio(
                partial(_served, past, is_refused=True), partial(_served, tenth, is_refused=False)
            )
            memory = pool.submit(peak_megabytes_of_refusal, past).result()
            print(
                f"Refusal past {limit} (target ≤ 1, under 400 MB): {times}, {memory:.0f} MB",
                flush=True,
            )


if __name__ == "__main__":
    main()
