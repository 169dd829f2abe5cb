"""The report on one circuit, as plain data that strict JSON can hold.

A quantity that does not exist is None, and `undefined` gives the reason under its name. An
infinite one is the string "inf".
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from infodyn.circuit import checked
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.information import output_channel
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates, RatesLike
from infodyn.circuit.starts import EXTREME_STARTS, START_KINDS, extreme_start
from infodyn.circuit.validation import as_delays

Report = dict[str, Any]
Value = TypeVar("Value")


class _Reasons(dict[str, str]):
    """Why each missing quantity is missing."""

    def attempt(self, name: str, compute: Callable[..., Value], *arguments: object) -> Value | None:
        try:
            return compute(*arguments)
        except UndefinedError as error:
            self.setdefault(name, str(error))
            return None


def circuit_report(
    rates: RatesLike, *, tau: ArrayLike = (), t: ArrayLike = (), p0: ArrayLike | None = None
) -> Report:
    """Describe a circuit, with a row of `delays` for each `tau` and then for each `t`.

    `p0` is four probabilities, "stationary" (or None), or "best" or "worst" at each delay.
    """
    circuit, reasons = checked.one_circuit(rates), _Reasons()
    relaxation = reasons.attempt("relaxation_rate", checked.relaxation_rate, circuit)
    stationary = reasons.attempt("stationary", checked.stationary, circuit)
    kind, start = _start(p0)
    delays = [
        _at_tau(circuit, value, kind, start, relaxation, reasons)
        for value in as_delays("tau", tau).ravel().tolist()
    ] + [
        _at_t(circuit, value, kind, start, relaxation, reasons)
        for value in as_delays("t", t).ravel().tolist()
    ]
    if kind in EXTREME_STARTS:
        start = delays[0]["p0"] if len(delays) == 1 else None
        if start is None:
            reasons["p0"] = reasons.get(
                "bits", f"Each delay has its own {kind} start; give just one."
            )
    elif kind == "stationary":
        start = stationary
        if start is None:
            reasons["p0"] = reasons["stationary"]
    if start is None:
        reasons["peak_delay"] = reasons["p0"]
    for row in delays:
        row["p0"] = row["p0"] if kind in EXTREME_STARTS else start
    motif = checked.topology(circuit)
    report = {
        "rates": Rates.from_array(circuit).to_dict(),
        "start": kind,
        "p0": start,
        "topology": {"name": motif.name, "forward": motif.forward, "feedback": motif.feedback},
        "spectrum": [{"real": z.real, "imag": z.imag} for z in checked.spectrum(circuit).tolist()],
        "relaxation_rate": relaxation,
        "stationary": stationary,
        "peak_delay": None if start is None else checked.peak_delay(circuit, start),
        "dissipation": reasons.attempt("dissipation", checked.dissipation, circuit),
        "delays": delays,
        "undefined": reasons,
    }
    return {name: plain(value) for name, value in report.items()}


def plain(value: Any) -> Any:
    """Return `value` with lists for arrays and tuples, and "inf" for infinity."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return "inf" if value == math.inf else value


def _start(p0: ArrayLike | None) -> tuple[str, Floats | None]:
    if p0 is None:
        return "stationary", None
    if isinstance(p0, str) and p0 in START_KINDS:
        return p0, None
    return "given", checked.one_start(p0)


def _at_tau(
    circuit: Floats,
    tau: float,
    kind: str,
    start: Floats | None,
    relaxation: float | None,
    reasons: _Reasons,
) -> Report:
    if kind in EXTREME_STARTS:
        start = reasons.attempt("bits", checked.named_start, kind, circuit, tau)
    bits = reasons.attempt("bits", checked.rescaled_information, circuit, tau, start)
    if not relaxation:
        reasons["t"] = reasons.get("relaxation_rate", "λ is too small for a float.")
    return {"tau": tau, "t": tau / relaxation if relaxation else None, "bits": bits, "p0": start}


def _at_t(
    circuit: Floats,
    t: float,
    kind: str,
    start: Floats | None,
    relaxation: float | None,
    reasons: _Reasons,
) -> Report:
    if kind in EXTREME_STARTS:
        start = extreme_start(kind, output_channel(checked.propagator(circuit, t)))
    bits = reasons.attempt("bits", checked.information, circuit, t, start)
    if relaxation is None:
        reasons["tau"] = reasons["relaxation_rate"]
    tau = None if relaxation is None else t * relaxation
    return {"tau": tau, "t": t, "bits": bits, "p0": start}
