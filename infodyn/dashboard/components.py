"""The Dash components that join Dash's layout to the pre-rendered page.

`assets/js/dash/components.mjs` has their React side.
"""

from typing import Any, ClassVar

from dash.development.base_component import Component


class _PageComponent(Component):
    _namespace = "infodyn"
    _children_props: ClassVar[list[str]] = []  # type: ignore[misc]

    def __init__(self, **props: Any) -> None:
        self._prop_names = list(props)
        self._valid_wildcard_attributes = []
        super().__init__(**props)  # type: ignore[no-untyped-call]


class Root(_PageComponent):
    """Holds infodyn's share of the layout, and tells the page when Dash has started."""

    _type = "Root"

    def __init__(self, children: list[Component]) -> None:
        super().__init__(children=children)


class Portal(_PageComponent):
    """Draws its children in the page's panel or view `name`, once that has been shown."""

    _type = "Portal"

    def __init__(self, name: str, children: object) -> None:
        super().__init__(children=children, name=name)


class Caption(_PageComponent):
    """Sets the caption of the panel `name` to its text, in the page's notation."""

    _type = "Caption"

    def __init__(self, name: str, text: str) -> None:
        super().__init__(children=text, id=f"caption-{name}", name=name)
