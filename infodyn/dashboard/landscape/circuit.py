"""The validated data of the store `circuit`. A client can send a callback anything."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from infodyn.circuit import checked
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.units import NO_UNIT, parse_unit
from infodyn.circuit.validation import as_number
from infodyn.optima.models import TAU_RANGE, Model, get_model


class Circuit(NamedTuple):
    """The page's circuit. `p0` is None for the stationary start."""

    model: Model
    rates: Rates
    tau: float
    unit: str
    start: str
    p0: Floats | None

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> "Circuit":
        """Check the store's data."""
        try:
            has_p0 = data["start"] != "stationary" and data["p0"] is not None
            return cls(
                get_model(data["model"]),
                Rates.from_array(checked.one_circuit(data["rates"])),
                as_number("tau", data["tau"], *TAU_RANGE),
                parse_unit(data["unit"]),
                data["start"],
                checked.one_start(data["p0"]) if has_p0 else None,
            )
        except (KeyError, TypeError):
            raise InputError("circuit", "This is not a circuit of the page.") from None

    def time_text(self, t: float) -> str:
        """Return a time with its unit."""
        return f"{t:.3g}" if self.unit == NO_UNIT else f"{t:.3g}\N{NO-BREAK SPACE}{self.unit}"
