"""The fixed vocabulary of a lesson's placeholders and goals, computed by the library."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from numpy.typing import ArrayLike

from infodyn.circuit import checked, classes
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.starts import EXTREME_STARTS
from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons.faults import LessonError
from infodyn.dashboard.lessons.scene import Scene, best_known
from infodyn.dashboard.lessons.settings import number

Value = float | str | bool

_PLACEHOLDER = re.compile(r"\{\{([^{}]*)\}\}")
_AT_TIME = re.compile(r"i\((.*)\)")
_MAX_TIME = 1e30
# Less information than this is rounding error.
_NO_BITS = 1e-24
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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


def _best(scene: Scene) -> float:
    return best_known(scene.reference_model, scene.tau).bits


def _peak_delay(scene: Scene) -> float:
    delay = float(checked.peak_delay(scene.rates, _p0(scene)))
    if math.isinf(delay):
        raise UndefinedError("I(t) rises for ever, so it has no peak.")
    return delay


def _agreement(scene: Scene) -> float:
    return float(checked.joint_distribution(scene.rates, _delay(scene), _p0(scene)).trace())


def _absorbing(scene: Scene) -> bool:
    return any(len(states) == 1 for states in classes.closed_classes(scene.rates.to_array()))


def _rate(name: str) -> Callable[[Scene], float]:
    return lambda scene: scene.rates.to_dict()[name]


QUANTITIES: dict[str, Callable[[Scene], Value]] = {
    "bits": lambda scene: _information(scene, _delay(scene)),
    "best": _best,
    "share": lambda scene: _information(scene, _delay(scene)) / _best(scene),
    "agreement": _agreement,
    "tau": lambda scene: scene.tau,
    "t": _delay,
    "lambda": lambda scene: checked.relaxation_rate(scene.rates),
    "peak_t": _peak_delay,
    "peak_bits": lambda scene: _information(scene, _peak_delay(scene)),
    "dissipation": lambda scene: checked.dissipation(scene.rates),
    "topology": lambda scene: checked.topology(scene.rates).name,
    "absorbing": _absorbing,
    **{name: _rate(name) for name in RATE_NAMES},
}


def fill(text: str, scene: Scene, before: Scene | None = None) -> str:
    """Replace each `{{name}}` with its value in `scene`, and `{{before.name}}` in `before`."""

    def replacement(match: re.Match[str]) -> str:
        spelled = "".join(match[1].split()).lower()
        name = spelled.removeprefix("before.")
        source = scene if name == spelled else before
        if source is None:
            raise LessonError(f"{brief(match[0])} can stand only under Reveal or Why.")
        try:
            return _shown(name, _value(name, source))
        except UndefinedError as error:
            raise LessonError(f"{brief(match[0])} has no value. {error}") from None

    filled = _PLACEHOLDER.sub(replacement, text)
    if "{{" in filled:
        raise LessonError("A placeholder opens with {{ but does not close with }}.")
    return filled


@lru_cache(maxsize=256)
def _value(name: str, scene: Scene) -> Value:
    if at_time := _AT_TIME.fullmatch(name):
        return _information(scene, number("The t of I(t)", at_time[1], 0, _MAX_TIME))
    if name not in QUANTITIES:
        known = ", ".join(QUANTITIES)
        raise LessonError(f"{brief(name)} is not a placeholder; use {known} or I(t) with a number.")
    return QUANTITIES[name](scene)


def _shown(name: str, value: Value) -> str:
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
