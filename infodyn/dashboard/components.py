"""Builders for the HTML that the views share, and the Dash components that join it to the renderer.

`assets/js/dash/components.mjs` has the React side of `Root`, `Portal` and `Caption`.
"""

from collections.abc import Mapping
from typing import Any, ClassVar

from dash import html
from dash.development.base_component import Component

Child = Component | str | None

NEEDS_PYTHON = (
    "This needs Python: use a server that runs infodyn, or run “pip install .” and then “infodyn” "
    "in a copy of its source."
)

SCALES = {"linear": "Linear", "log": "Log"}


class Input(Component):
    """A plain `<input>`, which `dash.html` lacks."""

    _namespace = "dash_html_components"
    _type = "Input"

    def __init__(self, attributes: dict[str, Any]) -> None:
        self._prop_names = list(attributes)
        self._valid_wildcard_attributes = []
        super().__init__(**attributes)  # type: ignore[no-untyped-call]


def el(selector: str, *children: Child, **attributes: Any) -> Component:
    """Build `tag.class.class`. In attribute names `aria_label` stands for `aria-label`."""
    tag, *classes = selector.split(".")
    props = {name.replace("_", "-"): value for name, value in attributes.items()}
    if classes:
        props["className"] = " ".join(classes)
    if tag == "input":
        return Input(props)
    content = [child for child in children if child is not None] or None
    component: Component = getattr(html, tag.capitalize())(content, **props)
    return component


def button(element_id: str, label: str, style: str = "", **attributes: Any) -> Component:
    """Build a button; `style` is a further class."""
    selector = f"button.button.{style}" if style else "button.button"
    return el(selector, label, id=element_id, type="button", **attributes)


def checkbox(element_id: str, label: str) -> Component:
    """Build a checkbox with its label."""
    return el("label.check", el("input", id=element_id, type="checkbox"), el("span", label))


def choices(element_id: str, label: str, options: Mapping[str, str]) -> Component:
    """Build a row of radio buttons from values and their labels."""
    radios = (
        el(
            "label",
            el("input", type="radio", name=element_id, value=value),
            el("span.rich", text),
            data_value=value,
        )
        for value, text in options.items()
    )
    return el("div.choices", *radios, id=element_id, role="radiogroup", aria_label=label)


def slider(element_id: str, symbol: str, meaning: str, style: str) -> Component:
    """Build a slider with a box for exact entry. Its stops are set in the page."""
    name = f"{symbol}, {meaning}" if meaning else symbol
    return el(
        f"div.slider.{style}",
        el("span.slider-symbol.rich", symbol),
        el("span.slider-meaning.rich", meaning, aria_hidden="true") if meaning else None,
        el("input.slider-track", type="range", aria_label=name),
        number_box(f"{symbol}, exact value"),
        id=element_id,
    )


def number_box(label: str, **attributes: Any) -> Component:
    """Build a box for a typed number. It is text, so that `0,25` and `1/4` get through."""
    return el(
        "input.number",
        type="text",
        inputMode="decimal",
        spellCheck=False,
        aria_label=label,
        **attributes,
    )


def panel(
    name: str, title: str, *body: Child, tools: tuple[Child, ...] = (), style: str = ""
) -> Component:
    """Build a titled card whose caption, `caption-<name>`, the page keeps up to date."""
    return el(
        f"section.panel.{style}" if style else "section.panel",
        el(
            "div.panel-head",
            el("h2.rich", title, id=f"title-{name}"),
            el("div.panel-tools", *tools),
        ),
        el("div.panel-body", *body),
        el("p.caption", id=f"caption-{name}"),
        id=f"panel-{name}",
        data_panel=name,
        aria_labelledby=f"title-{name}",
    )


def plot(name: str) -> Component:
    """Build the place of a plot. The caption of its panel is its text alternative."""
    return el(
        "div.plot", id=f"plot-{name}", role="img", aria_labelledby=f"title-{name} caption-{name}"
    )


def landscape_link(element_id: str, label: str, panel_name: str) -> Component:
    """Build a link that opens the Landscape view at one of its panels."""
    return el(
        "a.lead.with-server",
        label,
        id=element_id,
        href="?view=landscape",
        data_view="landscape",
        data_lead_to=panel_name,
    )


def menu(element_id: str, label: str, *items: Child) -> Component:
    """Build a button that opens a small sheet of further controls."""
    return el(
        "details.menu", el("summary.button", label), el("div.menu-sheet", *items), id=element_id
    )


def dialog(name: str, title: str, *body: Child) -> Component:
    """Build the dialog `<name>-dialog`, with its title and the button `<name>-close`."""
    heading = el("h2", title, id=f"{name}-title")
    return el(
        f"dialog.dialog.{name}-dialog",
        el("div.control-head", heading, button(f"{name}-close", "Close")),
        *body,
        id=f"{name}-dialog",
        aria_labelledby=f"{name}-title",
    )


class _PageComponent(Component):
    _namespace = "infodyn"
    _children_props: ClassVar[list[str]] = []  # type: ignore[misc]

    def __init__(self, **props: Any) -> None:
        self._prop_names = list(props)
        self._valid_wildcard_attributes = []
        super().__init__(**props)  # type: ignore[no-untyped-call]


class Root(_PageComponent):
    """The container of infodyn's own layout. It tells the page when Dash has started."""

    _type = "Root"

    def __init__(self, children: list[Component]) -> None:
        super().__init__(children=children)


class Portal(_PageComponent):
    """A React portal into the page's panel or view `name`, drawn once that has been shown."""

    _type = "Portal"

    def __init__(self, name: str, children: object) -> None:
        super().__init__(children=children, name=name)


class Caption(_PageComponent):
    """The caption of the panel `name`, typeset in the page's notation."""

    _type = "Caption"

    def __init__(self, name: str, text: str) -> None:
        super().__init__(children=text, id=f"caption-{name}", name=name)
