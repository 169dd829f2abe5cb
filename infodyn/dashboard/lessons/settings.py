"""The YAML of a lesson. Every scalar stays text, so that YAML guesses no types."""

from collections.abc import Collection
from typing import Any

import yaml

from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief
from infodyn.dashboard.lessons.faults import LessonError

Settings = dict[str, Any]

_MAX_DEPTH = 3
_BAD_CHARACTER = "The settings hold a control character, or an escape that is no character."
_FLAGS = {"yes": True, "true": True, "no": False, "false": False}


def parse_settings(source: str, first_line: int) -> Settings:
    """Return the mapping in `source`, with its keys in lower case."""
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
    return {} if root is None else mapping("The block", _plain(root, first_line))


def mapping(field: str, value: object, allowed: Collection[str] = ()) -> Settings:
    """Return `value` if it is a mapping with no keys but the allowed ones, if any are named."""
    if not isinstance(value, dict):
        raise LessonError(f"{field} must hold pairs such as “name: value”, not {brief(value)}.")
    for key in value:
        if allowed and key not in allowed:
            raise LessonError(f"{brief(key)} is not known here; use {', '.join(allowed)}.")
    return value


def text(field: str, value: object) -> str:
    """Return one piece of text, with single spaces."""
    if not isinstance(value, str):
        raise LessonError(f"{field} must be one value, not {brief(value)}.")
    if not value.strip():
        raise LessonError(f"{field} needs a value.")
    return " ".join(value.split())


def number(field: str, value: object, low: float, high: float) -> float:
    """Return a number within a range."""
    return as_number(field, parse_number(field, text(field, value)), low, high)


def choice(field: str, value: object, allowed: Collection[str]) -> str:
    """Return the allowed word that `value` spells, in any letter case."""
    word = text(field, value).lower()
    if word not in allowed:
        raise LessonError(f"{field} must be one of {', '.join(allowed)}, not {brief(value)}.")
    return word


def choices(field: str, value: object, allowed: Collection[str]) -> list[str]:
    """Return the allowed words of a list, or of text with commas."""
    items = value if isinstance(value, list) else text(field, value).split(",")
    return list(dict.fromkeys(choice(field, item, allowed) for item in items))


def flag(field: str, value: object) -> bool:
    """Return yes or no."""
    return _FLAGS[choice(field, value, _FLAGS)]


def _check_events(source: str, first_line: int) -> None:
    """Refuse what could exhaust the memory or the stack, before anything is built."""
    depth = 0
    for event in yaml.parse(source, Loader=yaml.BaseLoader):
        line = first_line + (event.start_mark.line if event.start_mark else 0)
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None):
            raise LessonError("YAML aliases and tags are not allowed; write the value out.", line)
        # This fails on a lone surrogate, which could not be sent to the page.
        getattr(event, "value", "").encode()
        if depth > _MAX_DEPTH:
            raise LessonError("The settings are nested too deeply.", line)


def _plain(node: yaml.Node, first_line: int) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, first_line) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return node.value
    values: Settings = {}
    for key_node, value in node.value:
        key = text("A key", _plain(key_node, first_line)).lower()
        if key in values:
            raise LessonError(
                f"{brief(key)} is given twice.", first_line + key_node.start_mark.line
            )
        values[key] = _plain(value, first_line)
    return values
