"""The routes. They share validation, cache and limits with the page, which uses them itself."""

import math
from typing import Any

from flask import Blueprint, request

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_rate
from infodyn.circuit.report import circuit_report
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.constraints import Constraints
from infodyn.optima.hulls import hull
from infodyn.server.api import openapi
from infodyn.server.api.body import read_body
from infodyn.server.connection import present_client
from infodyn.server.settings import Settings
from infodyn.server.solving.service import Solves
from infodyn.server.uploads import Uploads


def create_api(solves: Solves, uploads: Uploads, settings: Settings) -> Blueprint:
    """Return the routes, to be mounted under `api/v1`."""
    api = Blueprint("api", __name__)

    @api.post("/evaluate")
    def evaluate() -> dict[str, Any]:
        body = read_body(openapi.EVALUATE["properties"])
        if not isinstance(rates := body.get("rates"), dict):
            message = f'rates must be an object like {{"u_m": 0.1}}, not {brief(rates)}.'
            raise InputError("rates", message)
        delays = {name: _delays(name, body.get(name, [])) for name in ("tau", "t")}
        return circuit_report(rates, p0=_start(body.get("p0"), START_KINDS), **delays)

    @api.post("/optimize")
    def optimize() -> dict[str, Any]:
        body = read_body(openapi.OPTIMIZE["properties"])
        model, tau = body.pop("model", None), body.pop("tau", None)
        _start(body.get("p0"))
        # The library takes infinity for no limit, but JSON has no such number.
        as_number("max_dissipation", body.get("max_dissipation", 0), 0, math.inf)
        return solves.optimum(model, tau, Constraints.from_dict(body), present_client())

    @api.post("/fit")
    def fit() -> dict[str, Any]:
        return uploads.receive("fit", for_page=False)(present_client())

    @api.get("/hull")
    def precomputed() -> list[dict[str, Any]]:
        max_rate = parse_rate("max_rate", request.args.get("max_rate", "1"))
        optima = hull(request.args.get("model", ""), max_rate=max_rate)
        return [optimum.to_dict() for optimum in optima]

    @api.get("/openapi.json")
    def description() -> dict[str, Any]:
        return openapi.description(settings)

    return api


def _delays(field: str, value: object) -> list[float]:
    values = value if isinstance(value, list) else [value]
    if len(values) > openapi.MAX_DELAYS:
        raise InputError(field, f"{field} may hold {openapi.MAX_DELAYS} delays at most.")
    return [as_number(field, delay, 0, openapi.MAX_DELAY) for delay in values]


def _start(value: Any, words: tuple[str, ...] = ()) -> Any:
    """NumPy would take `true` for 1, so each entry is checked here."""
    if isinstance(value, list):
        return [as_number("p0", entry, 0, 1) for entry in value]
    if value is not None and value not in words:
        allowed = " or ".join(["four probabilities", *words])
        raise InputError("p0", f"p0 must be {allowed}, not {brief(value)}.")
    return value
