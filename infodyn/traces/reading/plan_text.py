"""A plan as texts: the flags of a command, and the fields of a form."""

import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import brief
from infodyn.traces.reading.plan import FLAGS, Name, Plan, checked_plan

Fields = Mapping[str, Sequence[str]]

_REPEATED = ("cell", "ignore")
_TRUTH = {"0": False, "false": False, "1": True, "true": True}


def plan_of_fields(fields: Fields) -> Plan:
    """Return the plan that texts mean. An empty cell, time or `ignore` says that there is none."""
    parts: dict[str, Any] = {}
    for name, texts in fields.items():
        if name in _REPEATED:
            parts[name] = texts
        elif name == "where":
            parts[name] = _conditions(texts)
        elif name == "header" and any(texts):
            parts[name] = [_row_number(name, text) for text in texts]
        elif texts[0] or name == "time":
            parts[name] = _single_value(name, texts[0])
    return checked_plan(**parts)


def fields_of(arguments: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the texts that `plan_of_fields` reads as these keywords of `read_traces`."""
    fields = {}
    for name, value in arguments.items():
        if name == "where":
            fields[name] = [
                f"{column}={one}"
                for column, values in value.items()
                for one in (values if isinstance(values, list | tuple | set) else [values])
            ]
        elif isinstance(value, list | tuple):
            fields[name] = [str(one) for one in value] or ["0" if name == "header" else ""]
        else:
            fields[name] = [str(value).lower() if isinstance(value, bool) else str(value)]
    return fields


def as_keywords(arguments: Mapping[str, Any]) -> str:
    """Spell some parts of a plan for Python."""
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def as_flags(arguments: Mapping[str, Any]) -> str:
    """Spell them for the command line."""
    words = []
    for name, texts in fields_of(arguments).items():
        flag = name.replace("_", "-")
        if name in FLAGS:
            words.append(f"--{flag}" if arguments[name] else f"--no-{flag}")
            continue
        for text in texts:
            words += [f"--{flag}={text}"] if text.startswith("-") else [f"--{flag}", text]
    return shlex.join(words)


def as_form_fields(arguments: Mapping[str, Any]) -> str:
    """Spell them for a multipart form, as curl takes it."""
    pairs = (f"{name}={text}" for name, texts in fields_of(arguments).items() for text in texts)
    # With -F, curl would take a value that begins with @ for a file.
    return " ".join(f"--form-string {shlex.quote(pair)}" for pair in pairs)


def _single_value(name: str, text: str) -> object:
    if name in FLAGS:
        return _TRUTH.get(text.lower(), text)
    if name in ("start", "end"):
        return parse_number(name, text)
    return _row_number(name, text) if name == "first_row" else text


def _row_number(name: str, text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text.strip()):
        raise InputError(name, f"{name} must be the number of a row, not {brief(text)}.")
    return int(text)


def _conditions(entries: Sequence[str]) -> dict[Name, list[str]]:
    """Return `where` from texts such as "class=2". Values of one column are alternatives."""
    conditions: dict[Name, list[str]] = {}
    for entry in entries:
        column, equals, value = entry.partition("=")
        if not equals:
            raise InputError("where", f"A condition must be like class=2, not {brief(entry)}.")
        conditions.setdefault(column, []).append(value)
    return conditions
