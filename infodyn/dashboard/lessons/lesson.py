"""One lesson file, checked and turned into what the page plays."""

import re
from functools import partial
from typing import Any

from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons import settings as read
from infodyn.dashboard.lessons.faults import LessonError, at_line
from infodyn.dashboard.lessons.goals import parse_goal
from infodyn.dashboard.lessons.outline import Outline, Section, outline_steps, split_front_matter
from infodyn.dashboard.lessons.prose import Node, line_of, to_nodes
from infodyn.dashboard.lessons.quantities import fill
from infodyn.dashboard.lessons.scene import SCENE_KEYS, Scene, changed_scene, new_scene

FORMAT = "1"

_BOX = re.compile(r"\[([ xX]?)\]\s*")
_CHOICES = "Predict ends in a list of two or more “- [ ] choice”, with one marked “- [x]”."


def parse_lesson(source: str) -> dict[str, Any]:
    """Return the title, the summary and the steps."""
    front, line, body = split_front_matter(source)
    with at_line(line):
        lesson = _front_matter(front, line)
    steps, scene = [], new_scene({})
    for outline in outline_steps(body):
        with at_line(outline.lead.line):
            step, scene = _step(outline, scene)
        steps.append(step)
    return {**lesson, "steps": steps}


def _front_matter(source: str, line: int) -> dict[str, str]:
    given = read.parse_settings(source, line)
    # The version comes first: a later format may have keys that this one lacks.
    if "format" not in given:
        raise LessonError(f"The front matter needs “format: {FORMAT}”.")
    if given["format"] != FORMAT:
        raise LessonError(f"This infodyn reads format {FORMAT}, not {brief(given['format'])}.")
    read.mapping("The front matter", given, ("format", "title", "summary"))
    summary = read.text("summary", given["summary"]) if given.get("summary") else ""
    return {"title": read.text("title", given.get("title", "")), "summary": summary}


def _step(outline: Outline, previous: Scene) -> tuple[dict[str, Any], Scene]:
    """Return a step, and the scene that it ends in."""
    scene, goal, pins = previous, None, []
    if block := outline.lead.settings:
        with at_line(line_of(block)):
            given = _settings(block.content, line_of(block), "goal", "pin")
            scene = new_scene(given)
            goal = parse_goal(given["goal"], scene) if "goal" in given else None
            pins = [scene.to_pin()] if read.flag("pin", given.get("pin", "no")) else []
    _check_sections(outline.sections, is_challenge=goal is not None)
    filled = partial(fill, scene=scene)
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
            step["predict"] = _prediction(to_nodes(predict.tokens, filled))
    after = scene
    if reveal := outline.sections.get("reveal"):
        after = _revealed_scene(reveal, scene)
        step["reveal"] = {
            "text": to_nodes(reveal.tokens, partial(fill, scene=after, before=scene)),
            "scene": after.to_dict() if reveal.settings else None,
        }
    if why := outline.sections.get("why"):
        step["why"] = to_nodes(why.tokens, partial(fill, scene=after, before=scene))
    return step, after


def _settings(source: str, fence_line: int, *more_keys: str) -> read.Settings:
    given = read.parse_settings(source, fence_line + 1)
    return read.mapping("settings", given, (*SCENE_KEYS, *more_keys))


def _revealed_scene(reveal: Section, scene: Scene) -> Scene:
    if reveal.settings is None:
        return scene
    line = line_of(reveal.settings)
    with at_line(line):
        return changed_scene(scene, _settings(reveal.settings.content, line))


def _check_sections(sections: dict[str, Section], is_challenge: bool) -> None:
    for name, section in sections.items():
        if section.settings and (name != "reveal" or is_challenge):
            cause = "Settings stand under a step's title, or under the Reveal of a prediction."
            raise LessonError(cause, line_of(section.settings))
    if "why" in sections and "reveal" not in sections:
        raise LessonError("Why explains a Reveal, and this step has none.", sections["why"].line)
    if is_challenge and "predict" in sections:
        raise LessonError("A step has a goal or a Predict, not both.")
    if not is_challenge and ("predict" in sections) != ("reveal" in sections):
        raise LessonError("Predict and Reveal go together, and this step has only one of them.")


def _prediction(nodes: list[Node]) -> dict[str, Any]:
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
