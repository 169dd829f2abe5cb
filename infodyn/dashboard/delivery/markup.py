"""Dash components as HTML text, which a browser can show before any script has arrived."""

import re
from collections.abc import Mapping
from html import escape

from dash.development.base_component import Component

_TAGS_WITHOUT_CONTENT = {"br", "hr", "img", "input"}
_FORM_CONTROLS = {"button", "input", "select", "textarea"}
_ATTRIBUTE_NAMES = {"className": "class", "htmlFor": "for"}
# These are written as "true" or "false". Any other flag is true by being present.
_SPELLED_FLAGS = ("aria-", "data-", "spellcheck", "draggable")
# As in React, a number in `style` is in pixels, but for variables and these properties.
_UNITLESS = re.compile(
    r"--.*|.*(opacity|-count|-weight|-index)|aspect-ratio|flex(-grow|-shrink)?|line-height|order|"
    r"grid-(area|(row|column)(-start|-end)?)|orphans|scale|tab-size|widows|zoom"
)


def markup(node: object) -> str:
    """Return the HTML of a component of `dash.html`, of a text, or of a list of those."""
    if node is None:
        return ""
    if isinstance(node, list | tuple):
        return "".join(map(markup, node))
    if not isinstance(node, Component):
        return escape(str(node), quote=False)
    described = node.to_plotly_json()  # type: ignore[no-untyped-call]
    if described["namespace"] != "dash_html_components":
        raise TypeError(
            f"{described['type']} needs Dash's renderer, so it cannot be pre-rendered. "
            "Put it in a panel or a view, with add_panel or add_view."
        )
    tag, properties = described["type"].lower(), described["props"]
    if tag in _FORM_CONTROLS:
        # Otherwise a reload would put back what was entered before, over what the link says.
        properties.setdefault("autoComplete", "off")
    content = markup(properties.pop("children", None))
    opening = f"<{tag}{''.join(_attribute(name, value) for name, value in properties.items())}>"
    return opening if tag in _TAGS_WITHOUT_CONTENT else f"{opening}{content}</{tag}>"


def _attribute(prop: str, value: object) -> str:
    name = _ATTRIBUTE_NAMES.get(prop, prop.lower())
    if isinstance(value, Mapping):
        value = ";".join(_declaration(*entry) for entry in value.items() if entry[1] is not None)
    if isinstance(value, bool):
        if not name.startswith(_SPELLED_FLAGS):
            return f" {name}" if value else ""
        value = str(value).lower()
    return "" if value is None else f' {name}="{escape(str(value))}"'


def _declaration(key: str, value: object) -> str:
    """Write one entry of `style`, whose key may be in camelCase, as CSS."""
    name = key if key.startswith("--") else re.sub("(?=[A-Z])", "-", key).lower()
    is_length = isinstance(value, int | float) and not _UNITLESS.fullmatch(name)
    return f"{name}:{value}{'px' if is_length else ''}"
