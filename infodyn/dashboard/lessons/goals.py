"""The conditions of a challenge. `assets/js/lessons/goals.mjs` checks them on the live circuit."""

import math
import re
from typing import Any, NamedTuple

from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.topology import REGULATIONS, Topology
from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons import settings as read
from infodyn.dashboard.lessons.faults import LessonError
from infodyn.dashboard.lessons.quantities import QUANTITIES, Value
from infodyn.dashboard.lessons.scene import Scene, best_known
from infodyn.optima.models import MODELS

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


class Condition(NamedTuple):
    """`quantity` is at "least" `target`, at "most" `target`, or "is" it."""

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
    given = read.mapping("goal", value, _KEYS)
    free = {
        key for key in ("model", "tau") if key in given and read.choice(key, given[key], ["any"])
    }
    conditions = [parse_condition(key, item) for key, item in given.items() if key not in free]
    if not conditions:
        raise LessonError("goal needs a condition, such as “share: at least 95%”.")
    if "share" in given:
        best_known(scene.model, scene.tau)
    # A stored lesson must go on opening, even if only rounding keeps its circuit from the goal.
    if all(condition.holds(scene, slack=0) for condition in conditions):
        raise LessonError("The step's own circuit meets the goal already; start further from it.")
    kept = [_model(scene), Condition("tau", "is", scene.tau, f"Keep τ = {scene.tau:g}")]
    return [one._asdict() for one in [*conditions, *kept] if one.quantity not in free]


def _model(scene: Scene) -> Condition:
    model = MODELS[scene.reference_model]
    start = "" if model.free_start else ", stationary start"
    return Condition("model", "is", model.name, f"Keep model {model.label}{start}")


def parse_condition(key: str, value: object) -> Condition:
    """Return one line of a goal."""
    if key == "topology":
        motif = read.choice(key, value, _MOTIFS)
        return Condition(key, "is", motif, f"Wiring: {motif}")
    if key == "absorbing":
        wanted = read.flag(key, value)
        return Condition(key, "is", wanted, f"{'An' if wanted else 'No'} absorbing state")
    limit = _LIMIT.fullmatch(read.text(key, value).lower())
    if not limit:
        raise LessonError(f"{key} must be like “at least 0.5” or “at most 2”, not {brief(value)}.")
    label, most = _NUMBERS[key]
    if bool(limit[3]) != (key == "share"):
        raise LessonError(f"share takes a percentage, and the others a number; see {key}.")
    unit = 100 if key == "share" else 1
    target = read.number(key, limit[2], 0, most * unit)
    shown = f"{label}: at {limit[1]} {target:g}{'%' if key == 'share' else ''}"
    return Condition(key, limit[1], target / unit, shown)
