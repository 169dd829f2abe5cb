"""What was found in some traces, as one HTML file."""

from pathlib import Path

from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from infodyn.theme import COLORS, FONT, figure_template
from infodyn.traces.presentation.summary import FIGURES_OF_FIT, TITLES, Presentation
from infodyn.version import __version__

# The single file has plotly.js already, and puts it here. No name can spell this, as < is escaped.
PLOTLY_PLACE = "<!--plotly.js-->"


def self_contained_report(presentation: Presentation) -> str:
    """Return the report, which makes no request."""
    script = f"<script>{get_plotlyjs()}</script>"
    return report_without_plotly(presentation).replace(PLOTLY_PLACE, script)


def report_without_plotly(presentation: Presentation) -> str:
    """Return the report with `PLOTLY_PLACE` where plotly.js belongs."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_name("report.html").read_text("utf-8"))
    return template.render(
        {"fit": None, **presentation},
        titles=TITLES,
        figures_of_fit=FIGURES_OF_FIT,
        template=figure_template(),
        colors=COLORS,
        font=FONT,
        version=__version__,
    )
