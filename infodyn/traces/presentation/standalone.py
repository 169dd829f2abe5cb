"""Figures that stand alone, with their titles."""

from plotly.graph_objects import Figure

from infodyn.theme import figure_template
from infodyn.traces.coupling_result import Coupling
from infodyn.traces.presentation.coupling_figure import conditions_figure, coupling_figure
from infodyn.traces.presentation.summary import TITLES, Presentation

_OF_FIT = ("traces", "levels", "information", "network", "hull")


def fit_figures(presentation: Presentation) -> dict[str, Figure]:
    """Return the figures that show a fit, by name."""
    rough = ("network", "hull") if presentation["fit"]["is_rough"] else ()
    return {
        name: _titled(
            presentation["panels"][name]["figure"], TITLES[name] + " (rough)" * (name in rough)
        )
        for name in _OF_FIT
    }


def coupling_figure_alone(found: Coupling) -> Figure:
    """Return the figure of the conditions if there are several, and else that of all cells."""
    draw = conditions_figure if len(found.conditions) > 1 else coupling_figure
    return _titled(draw(found), TITLES["coupling"])


def _titled(figure: dict[str, object], title: str) -> Figure:
    return Figure(figure).update_layout(template=figure_template(), title=title, margin_t=72)
