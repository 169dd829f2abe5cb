"""A fit as figures that stand alone, and as one HTML file."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from string import Template

from plotly.graph_objects import Figure
from plotly.offline import get_plotlyjs

from infodyn.theme import COLORS, FONT, figure_template
from infodyn.traces.presentation.summary import TITLES, Presentation
from infodyn.version import __version__

# The page has plotly.js already, and puts it here itself. No name can spell this, as < is escaped.
PLOTLY_PLACE = "<!--plotly.js-->"


def standalone_figures(presentation: Presentation) -> dict[str, Figure]:
    """Return the figures with their titles."""
    figures = {}
    for name, panel in presentation.panels.items():
        is_rough = presentation.is_rough and name in ("network", "hull")
        title = TITLES[name] + (" (rough)" if is_rough else "")
        figure = Figure(panel["figure"])
        figures[name] = figure.update_layout(template=figure_template(), title=title, margin_t=48)
    return figures


def self_contained_report(presentation: Presentation) -> str:
    """Return the report, which makes no request."""
    return report_without_plotly(presentation).replace(
        PLOTLY_PLACE, f"<script>{get_plotlyjs()}</script>"
    )


def report_without_plotly(presentation: Presentation) -> str:
    """Return the report with `PLOTLY_PLACE` where plotly.js belongs."""
    panels = presentation.panels
    figures = {
        "template": figure_template(),
        "figures": {name: panel["figure"] for name, panel in panels.items()},
    }
    sections = (
        f'<figure><h2>{TITLES[name]}</h2><div id="{name}"></div>'
        f"<figcaption>{escape(panel['caption'])}</figcaption></figure>"
        for name, panel in panels.items()
    )
    return Template(Path(__file__).with_name("report.html").read_text("utf-8")).substitute(
        {name: COLORS[name] for name in ("ink", "muted", "line", "warning")},
        font=FONT,
        version=__version__,
        headline=escape(presentation.headline),
        outcome="rough" if presentation.is_rough else "sound",
        verdict=escape(presentation.verdict),
        warnings=_items(presentation.warnings),
        results=_rows(presentation.results),
        rates=_rows(presentation.rates),
        panels="\n".join(sections),
        notes=_items(presentation.notes),
        settings=_rows(presentation.settings),
        plotly=PLOTLY_PLACE,
        figures=json.dumps(figures, allow_nan=False).replace("<", "\\u003c"),
    )


def _items(texts: Iterable[str]) -> str:
    return "".join(f"<li>{escape(text)}</li>" for text in texts)


def _rows(rows: Iterable[Sequence[str]]) -> str:
    def cells(head: str, *rest: str) -> str:
        return f'<th scope="row">{escape(head)}</th>' + "".join(
            f"<td>{escape(text)}</td>" for text in rest
        )

    return "".join(f"<tr>{cells(*row)}</tr>" for row in rows)
