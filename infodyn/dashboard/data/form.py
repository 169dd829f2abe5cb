"""The menus and boxes that say how a table is read, and what is asked of it."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import dcc
from dash.development.base_component import Component

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.dashboard.elements import el

# The fields of the upload's form, each with its texts. One that is left out is guessed.
Choices = dict[str, list[str]]
Changes = Mapping[str, list[str] | None]

BOXES = {"start": "From time", "end": "to time", "tau": "Fit at τ"}
_PLACEHOLDERS = {"start": "the first", "end": "the last", "tau": "1"}
# These say what is asked of a table, and not how it is read.
_NOT_GUESSED = {"input", "output", "by", "where", "scale_cells", *BOXES}
# Dash takes an empty value for no choice.
_UNCHANGED = "{}"
_MIN_SEARCHABLE_OPTIONS = 12


def form(menus: Sequence[Mapping[str, Any]], choices: Choices) -> list[Component]:
    """Build the controls. The value of a menu's option is the change that it makes."""
    fields = {
        group: [_menu(menu) for menu in menus if menu["group"] == group]
        for group in ("reading", "rare", "question")
    }
    again = el("button.button", "Guess all again", id={"data-command": "guess"}, type="button")
    rare = el("details", el("summary", "More"), el("div.fields", *fields["rare"]), id="data-more")
    boxes = [_box(name, choices) for name in BOXES]
    return [
        el("h2", "How it is read"),
        *fields["reading"],
        *([rare] if fields["rare"] else []),
        *([again] if guessable(choices) else []),
        el("h2", "What is asked"),
        *fields["question"],
        *boxes,
    ]


def guessable(choices: Choices) -> set[str]:
    """Return the user's choices that could be guessed instead."""
    return set(choices) - _NOT_GUESSED


def changed(choices: Choices, *changes: Changes) -> Choices:
    """Return the choices after some changes."""
    merged = {name: texts for one in (choices, *changes) for name, texts in one.items()}
    return {name: texts for name, texts in merged.items() if texts}


def changes_of_boxes(choices: Choices, typed: Mapping[str, str | None]) -> Changes:
    """Return the boxes whose number is no longer the chosen one, however it is spelled."""

    def meaning(name: str, text: str) -> object:
        try:
            return parse_number(name, text or _PLACEHOLDERS[name])
        except InputError:
            return text

    texts = {name: (text or "").strip() for name, text in typed.items()}
    return {
        name: [text] if text else None
        for name, text in texts.items()
        if meaning(name, text) != meaning(name, choices.get(name, [""])[0])
    }


def _menu(menu: Mapping[str, Any]) -> Component:
    options: list[Any] = [
        {
            "label": option["label"],
            "value": _UNCHANGED if at == menu["chosen"] else json.dumps(option["changes"]),
        }
        for at, option in enumerate(menu["options"])
    ]
    dropdown = dcc.Dropdown(
        options,
        _UNCHANGED,
        id={"data-menu": menu["name"]},
        clearable=False,
        searchable=len(options) >= _MIN_SEARCHABLE_OPTIONS,
    )
    label = el("span", menu["label"])
    return el(
        "div.field",
        label,
        dropdown,
        role="group",
        aria_label=menu["label"],
        data_field=menu["name"],
    )


def _box(name: str, choices: Choices) -> Component:
    text = choices.get(name, [""])[0].removesuffix(".0")
    box = dcc.Input(text, id={"data-box": name}, debounce=True, placeholder=_PLACEHOLDERS[name])
    return el("label.field", el("span", BOXES[name]), box, data_field=name)
