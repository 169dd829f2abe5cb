"""Refuses an added panel or view whose name or ids the page has already."""

import re
from collections import Counter
from collections.abc import Sequence

from dash.development.base_component import Component

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.dashboard.additions import AddedPanel, AddedView, Addition, components_in
from infodyn.dashboard.layout import page, views_with

# `panels=` in a link takes these too.
_FRAME_NAMES = ("controls", "readout")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")


def check_addition(new: Addition, others: Sequence[Addition], dash_layout: object) -> None:
    """Raise unless `new` can join `others`, and the components of `dash_layout`."""
    _check_arguments(new)
    present = page(others)
    panels = [getattr(part, "data-panel", "") for part in components_in(present)]
    # A link may spell a name in any case.
    if new.name.lower() in map(str.lower, [*_FRAME_NAMES, *panels, *views_with(others)]):
        raise InputError("name", f"A panel or a view is called {new.name!r} already; use another.")
    if isinstance(new, AddedPanel):
        allowed = ["explore", *(other.name for other in others if isinstance(other, AddedView))]
        if new.view not in allowed:
            raise InputError(
                "view", f"view must be one of {', '.join(allowed)}, not {brief(new.view)}."
            )
    in_page, taken = _ids(page([*others, new])), _ids(dash_layout)
    for element_id in _ids(new.frame()):
        if in_page[element_id] > 1 or element_id in taken:
            message = f"The name {new.name!r} needs the id {element_id!r}, which is taken."
            raise InputError("name", f"{message} Use another name.")
    for element_id in _ids(new.layout):
        if element_id in in_page or element_id in taken or _ids(new.content())[element_id] > 1:
            message = f"The id {element_id!r} in the layout of {new.name!r} is taken already."
            raise InputError("layout", f"{message} Give that component another id.")


def _check_arguments(new: Addition) -> None:
    if not (isinstance(new.name, str) and _NAME.fullmatch(new.name)):
        raise InputError(
            "name",
            "name stands in links, so it must be a letter followed by letters, digits, - or _, "
            f"not {brief(new.name)}.",
        )
    if not (isinstance(new.title, str) and new.title.strip()):
        raise InputError("title", f"title must be a text, not {brief(new.title)}.")
    parts = new.layout if isinstance(new.layout, list | tuple) else [new.layout]
    for part in parts:
        if not isinstance(part, Component | str):
            raise InputError(
                "layout",
                "layout must be a Dash component, a text or a list of those, not a "
                f"{type(part).__name__}. Call a function first, and put a figure in dcc.Graph.",
            )
    for key, choice in new.linked_choices().items():
        is_own = re.fullmatch(rf"{new.name.lower()}-[a-z0-9_-]+", key)
        if not is_own or choice.default not in choice.values:
            raise InputError(
                "in_link",
                f"{brief(key)} must be a lower-case id that starts with {new.name.lower()}-, of a "
                "component in the layout whose value is one of its options.",
            )


def _ids(layout: object) -> Counter[str]:
    """Count the ids. The dictionary of a pattern-matching id counts as its sorted items."""
    ids = (getattr(part, "id", None) for part in components_in(layout))
    return Counter(str(sorted(one.items())) if isinstance(one, dict) else one for one in ids if one)
