"""Cuts a lesson file into its front matter, its steps and their sections."""

import re
from dataclasses import dataclass, field

from markdown_it.token import Token

from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons.faults import LessonError
from infodyn.dashboard.lessons.prose import line_of, tokenize

MAX_STEPS = 30

_FRONT_MATTER = re.compile(r"(\s*---[ \t]*\n)(.*?)^---[ \t]*$", re.DOTALL | re.MULTILINE)
_SECTIONS = ("predict", "reveal", "why", "hint")
_SETTING = re.compile(r"^\s*(model|tau|rates|panels|goal):", re.MULTILINE)


@dataclass
class Section:
    """The text under one heading, and its settings block."""

    line: int
    tokens: list[Token] = field(default_factory=list)
    settings: Token | None = None


@dataclass
class Outline:
    """One step; `sections` are under their headings in lower case."""

    title: Token
    lead: Section
    sections: dict[str, Section] = field(default_factory=dict)


def split_front_matter(source: str) -> tuple[str, int, str]:
    """Return the front matter, its first line, and the rest with its line numbers kept."""
    match = _FRONT_MATTER.match(source)
    if not match:
        raise LessonError("A lesson starts with format and title between two lines of ---.", 1)
    rest = "\n" * match[0].count("\n") + source[match.end() :]
    return match[2], match[1].count("\n") + 1, rest


def outline_steps(source: str) -> list[Outline]:
    """Return the steps, each of which starts at a `##` heading."""
    steps: list[Outline] = []
    section = None
    tokens = iter(tokenize(source))
    for token in tokens:
        line = line_of(token)
        heading = token.tag if token.type == "heading_open" and token.level == 0 else ""
        if heading == "h2":
            section = Section(line)
            steps.append(Outline(_heading_text(next(tokens), next(tokens)), section))
        elif section is None or heading == "h1":
            raise LessonError("Put all text in steps, each under a heading of “## Title”.", line)
        elif heading == "h3":
            section = _add_section(steps[-1], _heading_text(next(tokens), next(tokens)))
        elif _is_settings(token):
            if section.settings is not None:
                raise LessonError("One heading has two settings blocks; merge them.", line)
            section.settings = token
        else:
            section.tokens.append(token)
    if not 0 < len(steps) <= MAX_STEPS:
        raise LessonError(f"A lesson has 1 to {MAX_STEPS} steps, each under “## Title”.")
    return steps


def _heading_text(inline: Token, _closing: Token) -> Token:
    if not inline.content:
        raise LessonError("This heading has no text.", line_of(inline))
    return inline


def _add_section(step: Outline, heading: Token) -> Section:
    name, line = heading.content.lower().removesuffix(":"), line_of(heading)
    if name not in _SECTIONS:
        cause = f"A ### heading is Predict, Reveal, Why or Hint, not {brief(heading.content)}."
        raise LessonError(cause, line)
    if name in step.sections:
        raise LessonError(f"This step has {name.capitalize()} twice.", line)
    step.sections[name] = Section(line)
    return step.sections[name]


def _is_settings(token: Token) -> bool:
    if token.type != "fence":
        return False
    label = token.info.strip().lower()
    if label == "settings" and token.level == 0:
        return True
    # Shown as code, it would leave the step with another circuit than its author meant.
    if label != "text" and _SETTING.search(token.content):
        cause = "Open settings with ```settings, outside any list, or an example with ```text."
        raise LessonError(cause, line_of(token))
    return False
