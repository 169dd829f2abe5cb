"""Syntax of a lesson file: its outline, its Markdown and its YAML. Errors carry a line number."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import yaml
from markdown_it import MarkdownIt
from markdown_it.token import Token

from infodyn.circuit.errors import InfodynError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief

MAX_STEPS = 30

_FRONT_MATTER = re.compile(r"(\s*---[ \t]*\n)(.*?)^---[ \t]*$", re.DOTALL | re.MULTILINE)
_SECTIONS = ("predict", "reveal", "why", "hint")
_SETTING = re.compile(r"^\s*(model|tau|rates|panels|goal):", re.MULTILINE)

Node = str | dict[str, Any]

_MAX_MARKDOWN_DEPTH = 16
_OTHER_SCHEME = re.compile(r"(?!https?://)[^/?#]*:", re.IGNORECASE)

Settings = dict[str, Any]

_MAX_YAML_DEPTH = 3
_BAD_CHARACTER = "The settings hold a control character, or an escape that is no character."
_FLAGS = {"yes": True, "true": True, "no": False, "false": False}


class LessonError(InfodynError):
    """A lesson cannot be loaded; `line` counts from 1."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")
        self.line = line


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Attach a line number to any error that is raised in the block without one."""
    try:
        yield
    except InfodynError as error:
        if isinstance(error, LessonError) and error.line is not None:
            raise
        raise LessonError(str(error), line) from None


@dataclass
class Section:
    """The text under one heading, and its settings block."""

    line: int
    tokens: list[Token] = field(default_factory=list)
    settings: Token | None = None


@dataclass
class Outline:
    """The unparsed parts of one step. `sections` are keyed by their lower-case headings."""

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


def split_steps(source: str) -> list[Outline]:
    """Return the steps, each of which starts at a `##` heading."""
    steps: list[Outline] = []
    section = None
    tokens = iter(_tokenize(source))
    for token in tokens:
        line = line_number(token)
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
        raise LessonError("This heading has no text.", line_number(inline))
    return inline


def _add_section(step: Outline, heading: Token) -> Section:
    name, line = heading.content.lower().removesuffix(":"), line_number(heading)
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
        raise LessonError(cause, line_number(token))
    return False


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Let every link through, so that `_attributes` can name a bad one."""
        return True


def _tokenize(source: str) -> list[Token]:
    """Return the blocks of CommonMark with tables, in which raw HTML is text."""
    return _Markdown("commonmark", {"html": False}).enable("table").parse(source)


def line_number(token: Token) -> int:
    """Return the line that a block starts on."""
    return token.map[0] + 1 if token.map else 0


def to_nodes(tokens: Iterable[Token], fill: Callable[[str], str]) -> list[Node]:
    """Convert Markdown tokens to plain nodes, never HTML. `fill` maps text outside code."""
    stack: list[list[Node]] = [[]]
    for line, token in _flatten_tokens(tokens):
        with at_line(line):
            if token.nesting == 1:
                tag = "h4" if token.type == "heading_open" else token.tag
                children: list[Node] = []
                stack[-1].append(_node(tag, children, **_attributes(token)))
                stack.append(children)
                if len(stack) > _MAX_MARKDOWN_DEPTH:
                    raise LessonError("The text is nested too deeply.")
            elif token.nesting == -1:
                stack.pop()
            else:
                stack[-1].append(_leaf(token, fill))
    return stack[0]


def _flatten_tokens(tokens: Iterable[Token]) -> Iterator[tuple[int, Token]]:
    line = 0
    for block in tokens:
        line = line_number(block) or line
        for token in (block.children or []) if block.type == "inline" else [block]:
            # Hidden are the paragraphs of a tight list.
            if not token.hidden and (token.type != "text" or token.content):
                yield line, token
            line += token.type in ("softbreak", "hardbreak")


def _node(tag: str, children: list[Node], **attributes: str) -> Node:
    return {"tag": tag, "children": children, **({"attributes": attributes} if attributes else {})}


def _attributes(token: Token) -> dict[str, str]:
    kept = {name: str(value) for name, value in token.attrs.items() if name in ("href", "start")}
    if _OTHER_SCHEME.match(kept.get("href", "")):
        raise LessonError(f"A link must be http, https or relative, not {brief(kept['href'])}.")
    return kept


def _leaf(token: Token, fill: Callable[[str], str]) -> Node:
    match token.type:
        case "image":
            raise LessonError("A lesson cannot show an image; drop the ! to link to it.")
        case "softbreak":
            return " "
        case "hardbreak" | "hr":
            return _node(token.tag, [])
        case "code_inline":
            return _node("code", [token.content])
        case "fence" | "code_block":
            return _node("pre", [token.content])
    return fill(token.content)


def parse_settings(source: str, first_line: int) -> Settings:
    """Parse a YAML mapping, with lower-case keys. Scalars stay strings: no type is inferred."""
    try:
        _check_events(source, first_line)
        root = yaml.compose(source, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = first_line + (error.problem_mark.line if error.problem_mark else 0)
        raise LessonError(
            f"This is not valid YAML: {error.problem}. Indent with spaces, and put text that "
            "holds a colon in quotes.",
            line,
        ) from None
    except LessonError:
        raise
    except (yaml.YAMLError, ValueError, OverflowError):
        raise LessonError(_BAD_CHARACTER, first_line) from None
    return {} if root is None else as_mapping("The block", _node_value(root, first_line))


def as_mapping(field: str, value: object, allowed: Collection[str] = ()) -> Settings:
    """Return `value` if it is a mapping with no keys but the allowed ones, if any are named."""
    if not isinstance(value, dict):
        raise LessonError(f"{field} must hold pairs such as “name: value”, not {brief(value)}.")
    for key in value:
        if allowed and key not in allowed:
            raise LessonError(f"{brief(key)} is not known here; use {', '.join(allowed)}.")
    return value


def as_text(field: str, value: object) -> str:
    """Return one piece of text, with single spaces."""
    if not isinstance(value, str):
        raise LessonError(f"{field} must be one value, not {brief(value)}.")
    if not value.strip():
        raise LessonError(f"{field} needs a value.")
    return " ".join(value.split())


def as_bounded_number(field: str, value: object, low: float, high: float) -> float:
    """Return a number within a range."""
    return as_number(field, parse_number(field, as_text(field, value)), low, high)


def as_choice(field: str, value: object, allowed: Collection[str]) -> str:
    """Return the allowed word that `value` spells, in any letter case."""
    word = as_text(field, value).lower()
    if word not in allowed:
        raise LessonError(f"{field} must be one of {', '.join(allowed)}, not {brief(value)}.")
    return word


def as_choices(field: str, value: object, allowed: Collection[str]) -> list[str]:
    """Return the allowed words of a list, or of text with commas."""
    items = value if isinstance(value, list) else as_text(field, value).split(",")
    return list(dict.fromkeys(as_choice(field, item, allowed) for item in items))


def as_flag(field: str, value: object) -> bool:
    """Return yes or no."""
    return _FLAGS[as_choice(field, value, _FLAGS)]


def _check_events(source: str, first_line: int) -> None:
    """Reject what could exhaust the memory or the stack, before anything is built."""
    depth = 0
    for event in yaml.parse(source, Loader=yaml.BaseLoader):
        line = first_line + (event.start_mark.line if event.start_mark else 0)
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None):
            raise LessonError("YAML aliases and tags are not allowed; write the value out.", line)
        # This fails on a lone surrogate, which could not be sent to the page.
        getattr(event, "value", "").encode()
        if depth > _MAX_YAML_DEPTH:
            raise LessonError("The settings are nested too deeply.", line)


def _node_value(node: yaml.Node, first_line: int) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_node_value(item, first_line) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return node.value
    values: Settings = {}
    for key_node, value in node.value:
        key = as_text("A key", _node_value(key_node, first_line)).lower()
        if key in values:
            raise LessonError(
                f"{brief(key)} is given twice.", first_line + key_node.start_mark.line
            )
        values[key] = _node_value(value, first_line)
    return values
