"""Loading of the shipped lessons and a teacher's own, into the data that the page plays."""

import json
import logging
import re
import unicodedata
from functools import cache, partial
from pathlib import Path
from typing import Any

from infodyn.circuit.errors import InfodynError
from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons.goals import fill_placeholders, parse_goal
from infodyn.dashboard.lessons.scene import SCENE_KEYS, Scene, new_scene, update_scene
from infodyn.dashboard.lessons.syntax import (
    LessonError,
    Node,
    Outline,
    Section,
    Settings,
    as_flag,
    as_mapping,
    as_text,
    at_line,
    line_number,
    parse_settings,
    split_front_matter,
    split_steps,
    to_nodes,
)

TEXTS = Path(__file__).with_name("texts")
SHIPPED = ("bit", "relaxation", "hull", "feedback", "one-shot", "cost", "traces")
MAX_BYTES = 100_000

_SUFFIXES = (".md", ".markdown")
_NOT_TEXT = "The file is not text in UTF-8 or UTF-16. Save it as UTF-8."
_log = logging.getLogger(__name__)

FORMAT = "1"

_BOX = re.compile(r"\[([ xX]?)\]\s*")
_CHOICES = "Predict ends in a list of two or more “- [ ] choice”, with one marked “- [x]”."


def lessons_data(folder: Path | None) -> dict[str, Any]:
    """Return the lessons in order, and the name and cause of each file that did not load."""
    own, faults = ({}, []) if folder is None else read_folder(folder)
    for name, cause in faults:
        _log.warning("Lessons in %s: %s: %s", folder, name, cause)
    return {
        "all": [{"name": name, **lesson} for name, lesson in {**_shipped_lessons(), **own}.items()],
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
def _shipped_lessons() -> dict[str, dict[str, Any]]:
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
    # Notepad saves “name.md” as “name.md.txt”, which is better reported than skipped.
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


def parse_lesson(source: str) -> dict[str, Any]:
    """Return the title, the summary and the steps."""
    front, line, body = split_front_matter(source)
    with at_line(line):
        lesson = _parse_front_matter(front, line)
    steps, scene = [], new_scene({})
    for outline in split_steps(body):
        with at_line(outline.lead.line):
            step, scene = _parse_step(outline, scene)
        steps.append(step)
    return {**lesson, "steps": steps}


def _parse_front_matter(source: str, line: int) -> dict[str, str]:
    given = parse_settings(source, line)
    # The version comes first: a later format may have keys that this one lacks.
    if "format" not in given:
        raise LessonError(f"The front matter needs “format: {FORMAT}”.")
    if given["format"] != FORMAT:
        raise LessonError(f"This infodyn reads format {FORMAT}, not {brief(given['format'])}.")
    as_mapping("The front matter", given, ("format", "title", "summary"))
    summary = as_text("summary", given["summary"]) if given.get("summary") else ""
    return {"title": as_text("title", given.get("title", "")), "summary": summary}


def _parse_step(outline: Outline, previous: Scene) -> tuple[dict[str, Any], Scene]:
    """Return a step, and the scene that it ends in."""
    scene, goal, pins = previous, None, []
    if block := outline.lead.settings:
        with at_line(line_number(block)):
            given = _parse_block(block.content, line_number(block), "goal", "pin")
            scene = new_scene(given)
            goal = parse_goal(given["goal"], scene) if "goal" in given else None
            pins = [scene.to_pin()] if as_flag("pin", given.get("pin", "no")) else []
    _check_sections(outline.sections, is_challenge=goal is not None)
    filled = partial(fill_placeholders, scene=scene)
    step: dict[str, Any] = {
        "title": _plain_text(to_nodes([outline.title], filled)),
        "scene": scene.to_dict(),
        "text": to_nodes(outline.lead.tokens, filled),
        "goal": goal,
        "pins": pins,
    }
    if hint := outline.sections.get("hint"):
        step["hint"] = to_nodes(hint.tokens, filled)
    if predict := outline.sections.get("predict"):
        with at_line(predict.line):
            step["predict"] = _parse_prediction(to_nodes(predict.tokens, filled))
    after = scene
    if reveal := outline.sections.get("reveal"):
        after = _revealed_scene(reveal, scene)
        step["reveal"] = {
            "text": to_nodes(reveal.tokens, partial(fill_placeholders, scene=after, before=scene)),
            "scene": after.to_dict() if reveal.settings else None,
        }
    if why := outline.sections.get("why"):
        step["why"] = to_nodes(why.tokens, partial(fill_placeholders, scene=after, before=scene))
    return step, after


def _parse_block(source: str, fence_line: int, *more_keys: str) -> Settings:
    given = parse_settings(source, fence_line + 1)
    return as_mapping("settings", given, (*SCENE_KEYS, *more_keys))


def _revealed_scene(reveal: Section, scene: Scene) -> Scene:
    if reveal.settings is None:
        return scene
    line = line_number(reveal.settings)
    with at_line(line):
        return update_scene(scene, _parse_block(reveal.settings.content, line))


def _check_sections(sections: dict[str, Section], is_challenge: bool) -> None:
    for name, section in sections.items():
        if section.settings and (name != "reveal" or is_challenge):
            cause = "Settings stand under a step's title, or under the Reveal of a prediction."
            raise LessonError(cause, line_number(section.settings))
    if "why" in sections and "reveal" not in sections:
        raise LessonError("Why explains a Reveal, and this step has none.", sections["why"].line)
    if is_challenge and "predict" in sections:
        raise LessonError("A step has a goal or a Predict, not both.")
    if not is_challenge and ("predict" in sections) != ("reveal" in sections):
        raise LessonError("Predict and Reveal go together, and this step has only one of them.")


def _parse_prediction(nodes: list[Node]) -> dict[str, Any]:
    if not nodes or isinstance(nodes[-1], str) or nodes[-1]["tag"] not in ("ul", "ol"):
        raise LessonError(_CHOICES)
    choices, marked = [], []
    for index, item in enumerate(nodes[-1]["children"]):
        label = _plain_text(item["children"])
        box = _BOX.match(label)
        if not box or box.end() == len(label):
            raise LessonError(_CHOICES)
        choices.append(label[box.end() :])
        if box[1].strip():
            marked.append(index)
    if len(choices) < 2 or len(marked) != 1:
        raise LessonError(_CHOICES)
    return {"question": nodes[:-1], "choices": choices, "answer": marked[0]}


def _plain_text(nodes: list[Node]) -> str:
    return "".join(n if isinstance(n, str) else _plain_text(n["children"]) for n in nodes)
