"""The dashboard as a single file, built in this process: for `infodyn export` and `show`."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from infodyn import molecules
from infodyn.circuit.errors import InputError
from infodyn.dashboard import landscape
from infodyn.dashboard.data.jobs import example_job
from infodyn.dashboard.extensible import Addition, Extensible
from infodyn.dashboard.lessons.loader import read_folder
from infodyn.dashboard.page_data import page_data
from infodyn.dashboard.prerender import render_single_file
from infodyn.optima.result import Optimum


def export_page(lessons_dir: Path | None) -> tuple[str, int]:
    """Return the file's text, and how many lessons it has from `lessons_dir`.

    A faulty lesson is refused: once the file is handed out, it cannot be mended.
    """
    lessons, faults = ({}, []) if lessons_dir is None else read_folder(lessons_dir)
    if faults:
        causes = "".join(
            f"\n  {name}: {cause}".replace("INFODYN_LESSONS_DIR: ", "") for name, cause in faults
        )
        raise InputError("lessons", f"The lessons in {lessons_dir} cannot be exported:{causes}")
    return render_single_file(builtin_additions(), page_data(lessons_dir), _example()), len(lessons)


def page_opening_on(link: str, optima: Sequence[Optimum], *, is_in_notebook: bool) -> str:
    """Return the text of a file that opens on `link`."""
    return render_single_file(
        builtin_additions(),
        page_data(),
        _example(),
        link=link,
        optima=optima,
        is_in_notebook=is_in_notebook,
    )


@cache
def builtin_additions() -> tuple[Addition, ...]:
    """Return infodyn's own views in Python. The file keeps their tabs and links."""
    page = Extensible()
    landscape.add_layout(page)
    molecules.add_layout(page)
    return page.additions


@cache
def _example() -> dict[str, Any]:
    return example_job()
