"""The Design view's way to drafts of its curves. This route is private."""

from typing import Any

from flask import Blueprint

from infodyn.circuit.errors import InputError
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.constraints import Constraints
from infodyn.optima.drafts import group_by_curve
from infodyn.optima.models import TAU_RANGE, get_model
from infodyn.optima.optimization import Request
from infodyn.server.api.body import read_body
from infodyn.server.connection import present_client
from infodyn.server.settings import Settings
from infodyn.server.solving.service import Solves

# They bound the work of one request. The page asks for up to 46 points: on the constrained hull,
# the free one, and the two curves against energy.
_MAX_ENTRIES, _MAX_CURVES = 64, 4
# The object, its list of problems, a problem, its bounds, and a pair.
_MAX_DEPTH = 5


def create_draft_routes(solves: Solves, settings: Settings) -> Blueprint:
    """Return the route, to be mounted under `_design`."""
    routes = Blueprint("design", __name__)

    @routes.post("/drafts")
    def drafts() -> dict[str, Any]:
        body = read_body(("problems", "at_hand"), _MAX_DEPTH)
        requests = [_request(problem) for problem in _entries(body, "problems")]
        if len(group_by_curve(requests)) > _MAX_CURVES:
            raise InputError("problems", f"problems may lie on {_MAX_CURVES} curves at most.")
        at_hand = [_rates(circuit) for circuit in _entries(body, "at_hand")]
        found = solves.drafts(requests, at_hand, present_client())
        return {"drafts": found, "max_solves": settings.max_solves}

    return routes


def _entries(body: dict[str, Any], field: str) -> list[Any]:
    entries = body.get(field, [])
    if not isinstance(entries, list) or len(entries) > _MAX_ENTRIES:
        raise InputError(field, f"{field} must be a list of {_MAX_ENTRIES} entries at most.")
    return entries


def _request(problem: object) -> Request:
    if not isinstance(problem, dict):
        raise InputError("problems", f"Each problem must be an object, not {brief(problem)}.")
    model, tau = get_model(problem.pop("model", None)), problem.pop("tau", None)
    return model.name, as_number("tau", tau, *TAU_RANGE), Constraints.from_dict(problem)


def _rates(circuit: object) -> list[float]:
    if not isinstance(circuit, list) or len(circuit) != 8:
        raise InputError("at_hand", f"Each circuit must be eight rates, not {brief(circuit)}.")
    return [as_number("at_hand", rate, *RATE_RANGE) for rate in circuit]
