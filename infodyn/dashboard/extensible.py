"""The panels and views that are written in Python, called additions.

Each has two halves. Its frame is HTML in the pre-rendered page, with an empty slot. Its content is
in Dash's layout, and the renderer draws it into that slot.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from dash import dcc
from dash.development.base_component import Component

from infodyn.circuit import checked
from infodyn.circuit.units import NO_UNIT
from infodyn.dashboard.components import NEEDS_PYTHON, Caption, Portal, el, panel
from infodyn.dashboard.presets import PRESETS

Layout = Component | str | list[Component | str] | tuple[Component | str, ...]

_LARGEST = 1e300


@dataclass(frozen=True)
class Addition(ABC):
    """The base of added panels and views. A `live` one gets the circuit during a drag too."""

    name: str
    title: str
    layout: Layout
    live: bool

    def content(self) -> list[Component]:
        """Build its share of Dash's layout."""
        return [circuit_store(f"circuit:{self.name}"), Portal(self.name, self.layout)]

    @abstractmethod
    def frame(self) -> Component:
        """Build its share of the pre-rendered page."""

    def linked_choices(self) -> dict[str, "Choice"]:
        """Return, by id, the components whose value stands in the link."""
        return {}

    def _slot(self) -> Component:
        return el(
            "div.slot",
            el("p.slot-status.with-server", "Loading…"),
            el("p.slot-status.without-server", NEEDS_PYTHON),
            el("div.slot-content", id=f"slot-{self.name}"),
            data_slot=self.name,
            data_slot_title=self.title,
            data_live=self.live,
        )


@dataclass(frozen=True)
class AddedPanel(Addition):
    """A card in the view `view`."""

    view: str
    caption: str

    def content(self) -> list[Component]:
        return [*super().content(), Caption(self.name, self.caption)]

    def frame(self) -> Component:
        return panel(self.name, self.title, self._slot(), style="added")


@dataclass(frozen=True)
class AddedView(Addition):
    """A view with a tab, beside the sliders. `description` is its line in Help."""

    description: str
    in_link: Sequence[str]

    def linked_choices(self) -> dict[str, "Choice"]:
        by_id = {str(getattr(part, "id", "")): part for part in components_in(self.layout)}
        return {key: _choice(by_id.get(key)) for key in self.in_link}

    def frame(self, *panels: Component) -> Component:
        """Build the view's frame. With panels, its own layout is a toolbar above them."""
        if panels:
            return el("div.added-view", el("div.view-bar", self._slot()), *panels)
        return el("div.added-view.without-panels", el("section.added-card", self._slot()))


class Choice(NamedTuple):
    """The value that a control starts with, and its options or else its range."""

    default: Any
    values: list[Any]
    range: tuple[float, float] | None = None

    def offers_default(self) -> bool:
        """Return whether the control could be set to the value that it starts with."""
        if self.range is None:
            return self.default in self.values
        low, high = self.range
        return isinstance(self.default, int | float) and low <= self.default <= high


def _choice(component: Component | None) -> Choice:
    if isinstance(component, dcc.Input) and getattr(component, "type", None) == "number":
        low, high = (getattr(component, end, None) for end in ("min", "max"))
        ends = -_LARGEST if low is None else low, _LARGEST if high is None else high
        return Choice(getattr(component, "value", None), [], ends)
    if isinstance(component, dcc.Slider):
        props = component.to_plotly_json()["props"]  # type: ignore[no-untyped-call]
        marks = [float(mark) for mark in props.get("marks") or [0]]
        ends = props.get("min", min(marks)), props.get("max", max(marks))
        return Choice(props.get("value"), [], ends)
    # Dash takes options as a dict by value, as a list of values, or as a list of dicts.
    options = getattr(component, "options", [])
    values = [option["value"] if isinstance(option, dict) else option for option in options]
    return Choice(getattr(component, "value", None), values)


def settings_store() -> Component:
    """Build the store of the page's theme and ceiling. The page puts its own in."""
    return dcc.Store(id="page-settings", data={"theme": "light", "ceiling": 1})


def circuit_store(store_id: str) -> Component:
    """Build a store of the circuit. The page puts its own in before any callback is called."""
    preset = PRESETS[0]
    circuit = {
        "model": preset.model,
        "tau": preset.tau,
        "unit": NO_UNIT,
        "rates": preset.rates.to_dict(),
        "start": "stationary",
        "p0": checked.stationary(preset.rates).tolist(),
    }
    return dcc.Store(id=store_id, data=circuit)


def components_in(layout: object) -> Iterator[Component]:
    """Yield every component of a layout, also those in other properties than `children`."""
    if isinstance(layout, Component):
        yield layout
        layout = layout.to_plotly_json()["props"]  # type: ignore[no-untyped-call]
    if isinstance(layout, dict):
        layout = list(layout.values())
    if isinstance(layout, list | tuple):
        for part in layout:
            yield from components_in(part)


class Extensible:
    """Records the `additions` that a plugin would make to a `Dashboard`, with no Dash app.

    The single file needs their tabs and links, but cannot run their callbacks.
    """

    additions: tuple[Addition, ...] = ()

    def add_panel(
        self,
        name: str,
        title: str,
        layout: Layout,
        *,
        caption: str = "",
        view: str = "explore",
        live: bool = False,
    ) -> None:
        """Record a panel; see `Dashboard.add_panel`."""
        self.additions += (AddedPanel(name, title, layout, live, view, caption),)

    def add_view(
        self,
        name: str,
        title: str,
        layout: Layout,
        *,
        description: str = "",
        live: bool = False,
        in_link: Sequence[str] = (),
    ) -> None:
        """Record a view; see `Dashboard.add_view`."""
        self.additions += (AddedView(name, title, layout, live, description, in_link),)
