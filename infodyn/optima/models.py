"""The six models: which rates each leaves free, and whether its start is optimized too."""

import unicodedata
from dataclasses import dataclass

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.validation import brief

TAU_RANGE = (0.01, 10.0)


@dataclass(frozen=True)
class Model:
    """A family of circuits: rates in one of `groups` are equal, and all others are 0."""

    name: str
    groups: tuple[tuple[str, ...], ...]
    free_start: bool
    description: str

    @property
    def label(self) -> str:
        """The name as it is shown, with the tilde on the letter."""
        return unicodedata.normalize("NFC", self.name.replace("~", "\N{COMBINING TILDE}"))


_FAMILIES = {
    "A": ((("u_m", "u_p", "d_m", "d_p"), ("r_m", "r_p")), "simple activation"),
    "B": ((("u_m", "u_p"), ("d_m", "d_p"), ("r_m",), ("r_p",), ("s_m",), ("s_p",)), "no feedback"),
    "C": (tuple((name,) for name in RATE_NAMES), "feedback allowed"),
}

MODELS = {
    letter + suffix: Model(letter + suffix, groups, bool(suffix), f"{wiring}, {start}")
    for suffix, start in (("", "stationary start"), ("~", "free start"))
    for letter, (groups, wiring) in _FAMILIES.items()
}


def get_model(name: object) -> Model:
    """Return the model called `name`, in any letter case, as `C~` or `C̃`."""
    if isinstance(name, str):
        spelled = unicodedata.normalize("NFD", "".join(name.split())).upper()
        key = spelled.replace("\N{COMBINING TILDE}", "~")
        if key in MODELS:
            return MODELS[key]
    raise InputError("model", f"model must be one of {', '.join(MODELS)}, not {brief(name)}.")
