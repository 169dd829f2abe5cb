"""The Landscape view, a Dash plugin: the map of the bits around a circuit, and its tolerances."""

from typing import TYPE_CHECKING

from infodyn.dashboard.landscape.callbacks import add_callbacks
from infodyn.dashboard.landscape.layout import add_layout

if TYPE_CHECKING:
    from infodyn.dashboard.app import Dashboard

__all__ = ["add_layout", "plug"]


def plug(app: "Dashboard") -> None:
    """Add the view to `app`."""
    add_layout(app)
    add_callbacks(app, app.cache)
