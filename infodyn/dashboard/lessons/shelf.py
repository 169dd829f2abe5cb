"""Finds the lesson files: those that ship, then a teacher's own."""

import json
import logging
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

from infodyn.circuit.errors import InfodynError
from infodyn.dashboard.lessons.faults import LessonError
from infodyn.dashboard.lessons.lesson import parse_lesson

TEXTS = Path(__file__).with_name("texts")
SHIPPED = ("bit", "relaxation", "hull", "feedback", "one-shot", "cost", "traces")
MAX_BYTES = 100_000

_SUFFIXES = (".md", ".markdown")
_NOT_TEXT = "The file is not text in UTF-8 or UTF-16. Save it as UTF-8."
_log = logging.getLogger(__name__)


def lessons_data(folder: Path | None) -> dict[str, Any]:
    """Return the lessons in order, and the name and cause of each file that did not load."""
    own, faults = ({}, []) if folder is None else read_folder(folder)
    for name, cause in faults:
        _log.warning("Lessons in %s: %s: %s", folder, name, cause)
    return {
        "all": [{"name": name, **lesson} for name, lesson in {**_shipped(), **own}.items()],
        "faults": [{"file": name, "cause": cause} for name, cause in faults],
    }


def read_lesson(path: Path) -> dict[str, Any]:
    """Return the lesson in one file."""
    # Opening a pipe would wait for ever.
    if not path.is_file():
        raise LessonError("This is not an ordinary file, or it is a broken link.")
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise LessonError(f"The file is larger than {MAX_BYTES // 1000} kB. Split the lesson.")
    return parse_lesson(_decode(data))


@cache
def _shipped() -> dict[str, dict[str, Any]]:
    return {name: read_lesson(TEXTS / f"{name}.md") for name in SHIPPED}


def read_folder(folder: Path) -> tuple[dict[str, dict[str, Any]], list[tuple[str, str]]]:
    """Return a teacher's lessons by name, and the name and cause of each file that did not load."""
    # Students see the faults, so these name no path of the server.
    try:
        paths = sorted(filter(_is_lesson, folder.iterdir()), key=_natural_order)
    except OSError as error:
        return {}, [("INFODYN_LESSONS_DIR", f"The folder cannot be read: {error.strerror}.")]
    if not paths:
        return {}, [("INFODYN_LESSONS_DIR", "The folder holds no .md file.")]
    lessons, faults = {}, []
    for path in paths:
        shown = path.name.encode(errors="replace").decode()
        name = unicodedata.normalize("NFC", Path(shown).stem.strip().lower())
        try:
            if path.suffix.lower() not in _SUFFIXES:
                raise LessonError("Rename the file so that it ends in .md.")
            if name in lessons:
                raise LessonError(f"Another file is already the lesson “{name}”. Rename one.")
            lessons[name] = read_lesson(path)
        except InfodynError as error:
            faults.append((shown, str(error)))
        except OSError as error:
            faults.append((shown, f"The file cannot be read: {error.strerror}."))
    return lessons, faults


def _is_lesson(path: Path) -> bool:
    """Notepad saves “name.md” as “name.md.txt”, which is better reported than skipped."""
    name = path.name.lower()
    return name.removesuffix(".txt").endswith(_SUFFIXES) and not name.startswith((".", "~"))


def _natural_order(path: Path) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name.lower()), path.name


def _decode(data: bytes) -> str:
    try:
        # A lesson starts with ASCII, as JSON does, so the same test finds its encoding.
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise LessonError(_NOT_TEXT) from None
    if "\0" in text:
        raise LessonError(_NOT_TEXT)
    text = text.lstrip("\N{BYTE ORDER MARK}").removesuffix("\x1a")
    if not text.strip():
        raise LessonError("The file is empty.")
    # Pasted text has no-break spaces, which neither Markdown nor YAML takes for spaces.
    text = unicodedata.normalize("NFC", text).replace("\N{NO-BREAK SPACE}", " ")
    return re.sub(r"\r\n?", "\n", text)
