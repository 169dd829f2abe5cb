"""All that the page, the report and the command line show of some traces, as plain data."""

from typing import NotRequired, TypedDict

from infodyn.traces.coupling_result import Coupling
from infodyn.traces.data import Traces, identical_channels_warning
from infodyn.traces.measured import MeasuredInformation
from infodyn.traces.presentation import coupling_words, figures
from infodyn.traces.presentation.coupling_figure import conditions_figure, coupling_figure
from infodyn.traces.presentation.drawing import Figure
from infodyn.traces.presentation.quantities import (
    clock_of,
    number,
    range_text,
    short_names,
    size_text,
)

# The figures, in their order. The last three come from the fit alone.
TITLES = {
    "coupling": "Do the two move together?",
    "traces": "Some cells over time",
    "conditions": "By condition",
    "information": "Information in the readings",
    "levels": "The two levels",
    "network": "The fitted circuit",
    "hull": "Against the best",
}
FIGURES_OF_FIT = ("levels", "network", "hull")
SHOWN_REMARKS = 2


class Panel(TypedDict):
    """A figure, and a line on how to read it."""

    figure: Figure
    caption: str


class Answer(TypedDict):
    """A headline with a line under it, the worst caveats, those that fold away, and the numbers."""

    headline: str
    line: str
    remarks: list[str]
    folded: list[str]
    results: list[list[str]]


class FitAnswer(Answer):
    """`rates` is a table with a header. Only a fit that is not rough has a `circuit` to open."""

    is_rough: bool
    rates: list[list[str]]
    circuit: dict[str, object] | None


class Presentation(TypedDict):
    """`answer` needs no model. `settings` are texts with their labels."""

    files: list[str]
    size: str
    answer: Answer
    fit: NotRequired[FitAnswer]
    panels: dict[str, Panel]
    notes: list[str]
    settings: list[list[str]]


def present_measurement(
    traces: Traces, found: Coupling, measured: MeasuredInformation, scale_cells: bool
) -> Presentation:
    """Word and draw what the readings say by themselves."""
    remarks = [*filter(None, [identical_channels_warning(traces)]), *coupling_words.remarks(found)]
    panels = {
        "coupling": Panel(
            figure=coupling_figure(found),
            caption="Within cells, each time's mean and each cell's are taken out. Pooled, a "
            "stimulus or unequal brightness counts too.",
        ),
        "traces": traces_panel(traces),
        "information": Panel(
            figure=figures.information_figure(traces, measured, None),
            caption="What a later output tells about the input; “exchanged” swaps the two. Chance "
            "allows for a shared time course, but not for unequal brightness.",
        ),
    }
    if len(found.conditions) > 1:
        caption = "The correlation within cells. Each condition has its own time course taken out."
        panels["conditions"] = Panel(figure=conditions_figure(found), caption=caption)
    return Presentation(
        files=list(traces.files),
        size=size_text(traces) + _names_text(traces),
        answer=Answer(
            headline=coupling_words.sentence(found),
            line=coupling_words.comparison(found),
            remarks=remarks[:SHOWN_REMARKS],
            folded=remarks[SHOWN_REMARKS:],
            results=[
                *coupling_words.results(found),
                ["Most in the readings", _peak_text(traces, measured)],
            ],
        ),
        panels=panels,
        notes=list(traces.notes),
        settings=[
            ["Input z", traces.names[0]],
            ["Output x", traces.names[1]],
            ["Each cell scaled", "yes" if scale_cells else "no"],
        ],
    )


def traces_panel(traces: Traces) -> Panel:
    """Return some cells' readings as they were read."""
    caption = "The longest cells, as they were read. Each should look like one cell over time."
    return {"figure": figures.traces_figure(traces, None), "caption": caption}


def _names_text(traces: Traces) -> str:
    (z, x), (whole_z, whole_x) = short_names(traces.names), traces.names
    return "" if (z, x) == traces.names else f" {z} is {whole_z}, and {x} is {whole_x}."


def _peak_text(traces: Traces, measured: MeasuredInformation) -> str:
    best = int(measured.delays.searchsorted(measured.best_delay))
    bits, chance = measured.bits[best], measured.chance_at_any_delay
    if bits <= chance:
        return f"within chance: {number(bits)} bit, where chance reaches {number(chance)}"
    text = f"{number(bits)} bit ({range_text(measured.low[best], measured.high[best])})"
    text += f" at a delay of {clock_of(traces).text(measured.best_delay)}"
    text += ", the last one tried" if measured.peaks_at_last_delay else ""
    return f"{text}; chance reaches {number(chance)}"
