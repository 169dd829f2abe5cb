"""The quantities of a lesson's placeholders, and the goals of its challenges.

`assets/js/lessons/goals.mjs` checks the goals on the live circuit.
"""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from infodyn.circuit import checked, classes
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.starts import EXTREME_STARTS
from infodyn.circuit.topology import REGULATIONS, Topology
from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons.scene import Scene, best_known
from infodyn.dashboard.lessons.syntax import (
    LessonError,
    as_bounded_number,
    as_choice,
    as_flag,
    as_mapping,
    as_text,
)
from infodyn.optima.models import MODELS

Value = float | str | bool

_PLACEHOLDER = re.compile(r"\{\{([^{}]*)\}\}")
_AT_TIME = re.compile(r"i\((.*)\)")
_MAX_TIME = 1e30
# Less information than this is rounding error.
_NO_BITS = 1e-24
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

# So that rounding does not fail a circuit that is exactly on the limit. The page uses it too.
GOAL_SLACK = 1e-9

# The label of each number, and the most that it can be.
_NUMBERS = {
    "bits": ("Information in bits", 1.0),
    "share": ("Share of the best", 1.0),
    "lambda": ("λ", math.inf),
    "peak_t": ("Best delay t*", math.inf),
    "peak_bits": ("Bits at t*", 1.0),
    "dissipation": ("Dissipation", math.inf),
    **{name: (name, RATE_RANGE[1]) for name in RATE_NAMES},
}
_KEYS = (*_NUMBERS, "topology", "absorbing", "model", "tau")
_MOTIFS = sorted({Topology(one, other).name for one in REGULATIONS for other in REGULATIONS})
_LIMIT = re.compile(r"at (least|most) (.+?)( ?%)?")


def _p0(scene: Scene) -> ArrayLike | None:
    if scene.start in EXTREME_STARTS:
        return checked.named_start(str(scene.start), scene.rates, scene.tau)
    return None if scene.start == "stationary" else scene.start


def _information(scene: Scene, t: float) -> float:
    bits = float(checked.information(scene.rates, t, _p0(scene)))
    return bits if bits >= _NO_BITS else 0.0


def _delay(scene: Scene) -> float:
    rate = float(checked.relaxation_rate(scene.rates))
    if rate == 0 or math.isinf(scene.tau / rate):
        raise UndefinedError("The circuit relaxes too slowly to compute with.")
    return scene.tau / rate


def _best_bits(scene: Scene) -> float:
    return best_known(scene.reference_model, scene.tau).bits


def _peak_delay(scene: Scene) -> float:
    delay = float(checked.peak_delay(scene.rates, _p0(scene)))
    if math.isinf(delay):
        raise UndefinedError("I(t) rises for ever, so it has no peak.")
    return delay


def _agreement(scene: Scene) -> float:
    return float(checked.joint_distribution(scene.rates, _delay(scene), _p0(scene)).trace())


def _has_absorbing_state(scene: Scene) -> bool:
    return any(len(states) == 1 for states in classes.closed_classes(scene.rates.to_array()))


def _rate(name: str) -> Callable[[Scene], float]:
    return lambda scene: scene.rates.to_dict()[name]


QUANTITIES: dict[str, Callable[[Scene], Value]] = {
    "bits": lambda scene: _information(scene, _delay(scene)),
    "best": _best_bits,
    "share": lambda scene: _information(scene, _delay(scene)) / _best_bits(scene),
    "agreement": _agreement,
    "tau": lambda scene: scene.tau,
    "t": _delay,
    "lambda": lambda scene: checked.relaxation_rate(scene.rates),
    "peak_t": _peak_delay,
    "peak_bits": lambda scene: _information(scene, _peak_delay(scene)),
    "dissipation": lambda scene: checked.dissipation(scene.rates),
    "topology": lambda scene: checked.topology(scene.rates).name,
    "absorbing": _has_absorbing_state,
    **{name: _rate(name) for name in RATE_NAMES},
}


def fill_placeholders(text: str, scene: Scene, before: Scene | None = None) -> str:
    """Replace each `{{name}}` with its value in `scene`, and `{{before.name}}` in `before`."""

    def replacement(match: re.Match[str]) -> str:
        spelled = "".join(match[1].split()).lower()
        name = spelled.removeprefix("before.")
        source = scene if name == spelled else before
        if source is None:
            raise LessonError(f"{brief(match[0])} can stand only under Reveal or Why.")
        try:
            return _format_value(name, _placeholder_value(name, source))
        except UndefinedError as error:
            raise LessonError(f"{brief(match[0])} has no value. {error}") from None

    filled = _PLACEHOLDER.sub(replacement, text)
    if "{{" in filled:
        raise LessonError("A placeholder opens with {{ but does not close with }}.")
    return filled


@lru_cache(maxsize=256)
def _placeholder_value(name: str, scene: Scene) -> Value:
    if at_time := _AT_TIME.fullmatch(name):
        return _information(scene, as_bounded_number("The t of I(t)", at_time[1], 0, _MAX_TIME))
    if name not in QUANTITIES:
        known = ", ".join(QUANTITIES)
        raise LessonError(f"{brief(name)} is not a placeholder; use {known} or I(t) with a number.")
    return QUANTITIES[name](scene)


def _format_value(name: str, value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if name == "share":
        # Rounded down, so that 100% means the optimum.
        return f"{math.floor(100 * value + 1e-4)}%"
    if name == "agreement":
        return "over 99%" if 0.995 <= value < 1 - 1e-9 else f"{value:.0%}"
    if math.isinf(value):
        return "∞"
    rounded = float(f"{value:.3g}")
    mantissa, _, exponent = f"{rounded:g}".partition("e")
    return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent else mantissa


class Condition(NamedTuple):
    """One condition of a goal: `quantity` is at "least" `target`, at "most", or "is" it."""

    quantity: str
    relation: str
    target: Value
    label: str

    def holds(self, scene: Scene, slack: float = GOAL_SLACK) -> bool:
        """Return whether `scene` meets the condition; what is undefined meets none."""
        try:
            value: Any = QUANTITIES[self.quantity](scene)
        except UndefinedError:
            return False
        if self.relation == "is":
            return bool(value == self.target)
        limit = float(self.target)
        have, need = (value, limit) if self.relation == "least" else (limit, value)
        return bool(have >= need * (1 - slack))


def parse_goal(value: object, scene: Scene) -> list[dict[str, Any]]:
    """Return the conditions, and then the model and the τ that must be kept."""
    given = as_mapping("goal", value, _KEYS)
    free = {key for key in ("model", "tau") if key in given and as_choice(key, given[key], ["any"])}
    conditions = [parse_condition(key, item) for key, item in given.items() if key not in free]
    if not conditions:
        raise LessonError("goal needs a condition, such as “share: at least 95%”.")
    if "share" in given:
        best_known(scene.model, scene.tau)
    # A stored lesson must go on opening, even if only rounding keeps its circuit from the goal.
    if all(condition.holds(scene, slack=0) for condition in conditions):
        raise LessonError("The step's own circuit meets the goal already; start further from it.")
    kept = [_model_condition(scene), Condition("tau", "is", scene.tau, f"Keep τ = {scene.tau:g}")]
    return [one._asdict() for one in [*conditions, *kept] if one.quantity not in free]


def _model_condition(scene: Scene) -> Condition:
    model = MODELS[scene.reference_model]
    start = "" if model.free_start else ", stationary start"
    return Condition("model", "is", model.name, f"Keep model {model.label}{start}")


def parse_condition(key: str, value: object) -> Condition:
    """Return one line of a goal."""
    if key == "topology":
        motif = as_choice(key, value, _MOTIFS)
        return Condition(key, "is", motif, f"Wiring: {motif}")
    if key == "absorbing":
        wanted = as_flag(key, value)
        return Condition(key, "is", wanted, f"{'An' if wanted else 'No'} absorbing state")
    limit = _LIMIT.fullmatch(as_text(key, value).lower())
    if not limit:
        raise LessonError(f"{key} must be like “at least 0.5” or “at most 2”, not {brief(value)}.")
    label, most = _NUMBERS[key]
    if bool(limit[3]) != (key == "share"):
        raise LessonError(f"share takes a percentage, and the others a number; see {key}.")
    unit = 100 if key == "share" else 1
    target = as_bounded_number(key, limit[2], 0, most * unit)
    shown = f"{label}: at {limit[1]} {target:g}{'%' if key == 'share' else ''}"
    return Condition(key, limit[1], target / unit, shown)
