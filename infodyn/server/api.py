"""The public HTTP API, version 1. It shares validation, cache and limits with the page."""

import json
import math
from collections.abc import Collection
from typing import Any

from flask import Blueprint, abort, request

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_rate
from infodyn.circuit.report import circuit_report
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.constraints import Constraints
from infodyn.optima.hulls import hull
from infodyn.server import openapi
from infodyn.server.clients import current_client
from infodyn.server.errors import MAX_BODY_BYTES
from infodyn.server.jobs.service import JobService
from infodyn.server.settings import Settings
from infodyn.server.uploads import Uploads

# The deepest that a valid body of the API goes: an object, its bounds, and a pair.
_MAX_DEPTH = 3


def create_api(jobs: JobService, uploads: Uploads, settings: Settings) -> Blueprint:
    """Return the routes, to be mounted under `api/v1`."""
    api = Blueprint("api", __name__)

    @api.post("/evaluate")
    def evaluate() -> dict[str, Any]:
        body = read_body(openapi.EVALUATE["properties"])
        if not isinstance(rates := body.get("rates"), dict):
            message = f'rates must be an object like {{"u_m": 0.1}}, not {brief(rates)}.'
            raise InputError("rates", message)
        delays = {name: _parse_delays(name, body.get(name, [])) for name in ("tau", "t")}
        return circuit_report(rates, p0=_parse_start(body.get("p0"), START_KINDS), **delays)

    @api.post("/optimize")
    def optimize() -> dict[str, Any]:
        body = read_body(openapi.OPTIMIZE["properties"])
        model, tau = body.pop("model", None), body.pop("tau", None)
        _parse_start(body.get("p0"))
        # The library takes infinity for no limit, but JSON has no such number.
        as_number("max_dissipation", body.get("max_dissipation", 0), 0, math.inf)
        return jobs.optimum(model, tau, Constraints.from_dict(body), current_client())

    @api.post("/fit")
    def fit() -> dict[str, Any]:
        return uploads.receive("fit", for_page=False)(current_client())

    @api.get("/hull")
    def precomputed_hull() -> list[dict[str, Any]]:
        max_rate = parse_rate("max_rate", request.args.get("max_rate", "1"))
        optima = hull(request.args.get("model", ""), max_rate=max_rate)
        return [optimum.to_dict() for optimum in optima]

    @api.get("/openapi.json")
    def description() -> dict[str, Any]:
        return openapi.openapi_document(settings)

    return api


def _parse_delays(field: str, value: object) -> list[float]:
    values = value if isinstance(value, list) else [value]
    if len(values) > openapi.MAX_DELAYS:
        raise InputError(field, f"{field} may hold {openapi.MAX_DELAYS} delays at most.")
    return [as_number(field, delay, 0, openapi.MAX_DELAY) for delay in values]


def _parse_start(value: Any, words: tuple[str, ...] = ()) -> Any:
    # NumPy would take `true` for 1, so each entry is checked here.
    if isinstance(value, list):
        return [as_number("p0", entry, 0, 1) for entry in value]
    if value is not None and value not in words:
        allowed = " or ".join(["four probabilities", *words])
        raise InputError("p0", f"p0 must be {allowed}, not {brief(value)}.")
    return value


def read_body(fields: Collection[str], deepest: int = _MAX_DEPTH) -> dict[str, Any]:
    """Return the object that was posted, whatever its content type, less its nulls."""
    data = request.get_data()
    if len(data) > MAX_BODY_BYTES:
        abort(413)
    try:
        body = json.loads(data)
    except RecursionError:
        raise InputError("body", "The body is nested too deeply.") from None
    except ValueError as error:
        raise InputError("body", f"The body is not valid JSON: {str(error)[:100]}.") from None
    if not isinstance(body, dict):
        raise InputError("body", "The body must be a JSON object.")
    for name, value in body.items():
        if name not in fields:
            raise InputError(name[:40], f"{brief(name)} is not a field; use {', '.join(fields)}.")
        _check_depth(name, value, deepest - 1)
    return {name: value for name, value in body.items() if value is not None}


def _check_depth(field: str, value: object, levels: int) -> None:
    if isinstance(value, dict | list):
        if levels == 0:
            raise InputError(field, f"{field} is nested too deeply.")
        for item in value.values() if isinstance(value, dict) else value:
            _check_depth(field, item, levels - 1)
