"""The state that a lesson step sets: a circuit, a view, its panels, and the parts to watch."""

from dataclasses import dataclass, field, replace
from typing import Any

from infodyn.circuit.checked import named_start, one_start
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.parsing import parse_numbers, parse_rate
from infodyn.circuit.rates import Rates
from infodyn.circuit.starts import EXTREME_STARTS, START_KINDS
from infodyn.circuit.units import NO_UNIT
from infodyn.dashboard.lessons.syntax import (
    LessonError,
    Settings,
    as_bounded_number,
    as_choice,
    as_choices,
    as_flag,
    as_mapping,
    as_text,
)
from infodyn.optima.hulls import shipped_hull
from infodyn.optima.models import MODELS, TAU_RANGE, get_model
from infodyn.optima.result import Optimum

SCENE_KEYS = (
    *("model", "tau", "rates", "p0", "view", "panels", "watch", "controls"),
    *("hulls", "scale", "time_scale", "follow"),
)
PANELS = {
    "explore": {
        "network": "the circuit",
        "time": "the curve I(t)",
        "joint": "the joint law",
        "spectrum": "the eigenvalues",
        "hull": "the curve against the best",
    },
    "cells": {
        "cell": "the one cell",
        "traces": "the traces",
        "population": "the population",
        "counts": "the counts",
        "estimate": "the estimate",
    },
    "data": {
        "data-coupling": "the correlation",
        "data-conditions": "the conditions",
        "data-table": "the table",
        "data-findings": "the findings",
        "data-traces": "the traces",
        "data-levels": "the two levels",
        "data-information": "the information",
        "data-hull": "the circuit against the best",
        "data-network": "the fitted circuit",
        "data-rates": "the rates",
    },
}
_SCALES = ("linear", "log")
_WORDS = {"view": PANELS, "hulls": ("own", "all"), "scale": _SCALES, "time_scale": _SCALES}
_FIRST_PANELS = {
    "explore": ("network", "time"),
    "cells": ("population", "estimate"),
    "data": ("data-traces", "data-information"),
}
# For each part that is always there: its element, and what to call it.
_CONTROLS = {
    "bits": ("readout", "the headline number"),
    "tau": ("tau", "the delay slider"),
    "model": ("model", "the model"),
    "p0": ("start", "the start"),
    **{name: (f"rate-{name}", name) for name in RATE_NAMES},
}
# What `controls` may name. assets/js/lessons/controls.mjs has their elements.
CONTROL_NAMES = (*RATE_NAMES, "tau", "model", "p0", "optimum", "play", "tools")

Start = str | tuple[float, ...]


@dataclass(frozen=True)
class Scene:
    """The page's state in one step. The defaults are those of a settings block."""

    model: str = "C"
    tau: float = 1.0
    rates: Rates = field(default_factory=Rates)
    start: Start = "stationary"
    view: str = "explore"
    panels: tuple[str, ...] = _FIRST_PANELS["explore"]
    watch: tuple[str, ...] = ()
    controls: tuple[str, ...] | None = None
    hulls: str = "own"
    scale: str = "linear"
    time_scale: str = "linear"
    follow: bool = False

    @property
    def reference_model(self) -> str:
        """The model, or as in the headline its ~ twin if the start is not stationary."""
        return self.model if self.start == "stationary" else self.model[0] + "~"

    def to_pin(self) -> dict[str, Any]:
        """Return the circuit as the page pins it: with a best or worst start held as it is now."""
        start = self.start
        if start in EXTREME_STARTS:
            start = tuple(named_start(str(start), self.rates, self.tau).tolist())
        return {"rates": self.rates.to_array().tolist(), "start": start}

    def to_dict(self) -> dict[str, Any]:
        """Return the changes to the page's state, and the elements to point at."""
        plain = ("model", "tau", "start", "view", "hulls", "scale", "time_scale", "follow")
        parts = _watchable_parts(self)
        used = {*(self.controls or ()), *self.watch}
        return {
            "state": {
                **{name: getattr(self, name) for name in plain},
                "rates": self.rates.to_array().tolist(),
                "unit": NO_UNIT,
                "panels": [*([] if self.view == "data" else ["controls", "readout"]), *self.panels],
            },
            "watch": [{"id": parts[name][0], "label": parts[name][1]} for name in self.watch],
            "controls": None if self.controls is None else [n for n in CONTROL_NAMES if n in used],
        }


def new_scene(given: Settings) -> Scene:
    """Return the scene of a step, which owes nothing to the steps before it."""
    return update_scene(Scene(), {"rates": "optimum", **given})


def update_scene(scene: Scene, given: Settings) -> Scene:
    """Return `scene` with the settings that are given."""
    changes: dict[str, Any] = {
        key: as_choice(key, given[key], words) for key, words in _WORDS.items() if key in given
    }
    if "model" in given:
        changes["model"] = get_model(given["model"]).name
    if "tau" in given:
        changes["tau"] = as_bounded_number("tau", given["tau"], *TAU_RANGE)
    if "follow" in given:
        changes["follow"] = as_flag("follow", given["follow"])
    if changes.get("view", scene.view) != scene.view:
        changes["panels"] = _FIRST_PANELS[changes["view"]]
    return _apply_layout(_apply_circuit(replace(scene, **changes), given), given)


def best_known(model: str, tau: float) -> Optimum:
    """Return the optimum from the shipped hull."""
    optimum = shipped_hull(model).at(tau)
    if optimum is None:
        nearest = min(shipped_hull(model).tau, key=lambda stop: abs(stop - tau))
        raise LessonError(
            f"The optimum is known only at the stops of the τ slider; use {nearest:g}, not {tau}."
        )
    return optimum


def _apply_circuit(scene: Scene, given: Settings) -> Scene:
    rates = given.get("rates", {})
    if isinstance(rates, str) and rates.strip().lower() == "optimum":
        best = best_known(scene.model, scene.tau)
        scene = replace(scene, tau=best.tau, rates=best.rates, start=best.p0 or "stationary")
    else:
        scene = replace(scene, rates=_tied_rates(scene, as_mapping("rates", rates, RATE_NAMES)))
    return replace(scene, start=_parse_start(given["p0"])) if "p0" in given else scene


def _tied_rates(scene: Scene, given: Settings) -> Rates:
    asked = {name: parse_rate(name, as_text(name, value)) for name, value in given.items()}
    rates = {**scene.rates.to_dict(), **asked}
    groups = MODELS[scene.model].groups
    for group in groups:
        values = {asked[name] for name in group if name in asked} or {rates[n] for n in group}
        if len(values) > 1:
            raise LessonError(f"Model {scene.model} ties {', '.join(group)}; give them one value.")
        rates.update(dict.fromkeys(group, values.pop()))
    for name, value in rates.items():
        if value and not any(name in group for group in groups):
            raise LessonError(f"Model {scene.model} holds {name} at 0; use model B or C.")
    return Rates(**rates)


def _parse_start(value: object) -> Start:
    entries = value if isinstance(value, list) else [value]
    spelled = "; ".join(as_text("p0", entry) for entry in entries).lower()
    if spelled in START_KINDS:
        return spelled
    return tuple(one_start(parse_numbers("p0", spelled, 4)).tolist())


def _apply_layout(scene: Scene, given: Settings) -> Scene:
    if "panels" in given:
        panels = as_choices("panels", given["panels"], PANELS[scene.view])
        if not panels:
            raise LessonError("panels must name at least one panel.")
        scene = replace(scene, panels=tuple(panels))
    if "controls" in given:
        scene = replace(
            scene, controls=tuple(as_choices("controls", given["controls"], CONTROL_NAMES))
        )
    parts = _watchable_parts(scene)
    if "watch" in given:
        return replace(scene, watch=tuple(as_choices("watch", given["watch"], parts)))
    return replace(scene, watch=tuple(name for name in scene.watch if name in parts))


def _watchable_parts(scene: Scene) -> dict[str, tuple[str, str]]:
    panels = {name: (f"panel-{name}", PANELS[scene.view][name]) for name in scene.panels}
    play = {"play": ("cells-play", "the Play button")} if scene.view == "cells" else {}
    return panels if scene.view == "data" else {**panels, **play, **_CONTROLS}
