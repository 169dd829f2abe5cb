"""The constants that Python defines and the page's scripts need, as JSON data."""

from pathlib import Path
from typing import Any

from infodyn import theme
from infodyn.circuit.network import JUMPS, RATE_NAMES, STATE_NAMES
from infodyn.circuit.parsing import NUMBER_PATTERN, THOUSANDS_PATTERN
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.topology import REGULATIONS, Topology
from infodyn.circuit.units import SYMBOLS_BY_SPELLING, TIME_UNITS
from infodyn.circuit.validation import MAX_START_SUM_ERROR, START_SUM_TOLERANCE
from infodyn.dashboard.cells import MAX_CELLS
from infodyn.dashboard.components import NEEDS_PYTHON
from infodyn.dashboard.controls import PROBABILITY_STOPS, RATE_STOPS
from infodyn.dashboard.data.layout import data_view_data
from infodyn.dashboard.design import design_data
from infodyn.dashboard.explore import MAX_PINS
from infodyn.dashboard.help import TERMS
from infodyn.dashboard.lessons.goals import GOAL_SLACK
from infodyn.dashboard.lessons.loader import lessons_data
from infodyn.dashboard.optima import optima_data
from infodyn.dashboard.presets import PRESETS, STORIES
from infodyn.optima.constraints import MAX_RATE_RANGE
from infodyn.optima.hulls import TAU_GRID, shipped_hull
from infodyn.optima.models import MODELS, TAU_RANGE, Model


def page_data(lessons_dir: Path | None = None) -> dict[str, Any]:
    """Return the data of `assets/js/config.mjs`, except the views, which a program can extend."""
    return {
        "jumps": [jump._asdict() for jump in JUMPS],
        "stateNames": STATE_NAMES,
        "startKinds": START_KINDS,
        "rateRange": RATE_RANGE,
        "tauRange": TAU_RANGE,
        "startSumTolerance": START_SUM_TOLERANCE,
        "mostStartSumError": MAX_START_SUM_ERROR,
        "maxRateRange": MAX_RATE_RANGE,
        "timeUnits": {symbol: unit._asdict() for symbol, unit in TIME_UNITS.items()},
        "unitSpellings": SYMBOLS_BY_SPELLING,
        "numberPattern": NUMBER_PATTERN,
        "thousandsPattern": THOUSANDS_PATTERN,
        "rateStops": RATE_STOPS,
        "probabilityStops": PROBABILITY_STOPS,
        "tauGrid": [float(tau) for tau in TAU_GRID],
        "models": {name: _model_data(model) for name, model in MODELS.items()},
        "motifNames": {
            forward: {feedback: Topology(forward, feedback).name for feedback in REGULATIONS}
            for forward in REGULATIONS
        },
        "presets": [preset.to_dict() for preset in PRESETS],
        "optima": optima_data(),
        "design": design_data(),
        "data": data_view_data(),
        "lessons": lessons_data(lessons_dir),
        "goalSlack": GOAL_SLACK,
        "mostCells": MAX_CELLS,
        "stories": {name: story.to_dict() for name, story in STORIES.items()},
        "terms": TERMS,
        "needsPython": NEEDS_PYTHON,
        "mostPins": MAX_PINS,
        "colors": theme.COLORS,
        "darkColors": theme.DARK_COLORS,
        "template": theme.figure_template(),
        "graphTemplate": theme.graph_template(),
    }


def _model_data(model: Model) -> dict[str, Any]:
    optima = shipped_hull(model.name)
    return {
        "label": model.label,
        "description": model.description,
        "freeStart": model.free_start,
        "groups": [[RATE_NAMES.index(name) for name in group] for group in model.groups],
        **theme.model_style(model.name),
        "hull": {
            "bits": optima.bits.tolist(),
            "rates": optima.rates.tolist(),
            "p0": None if optima.p0 is None else optima.p0.tolist(),
        },
    }
