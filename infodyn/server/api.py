"""The JSON routes."""

from typing import Any

from flask import Blueprint, request

from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import Constraints
from infodyn.server.solves import Solves


def create_api(solves: Solves) -> Blueprint:
    """Return the routes, to be mounted under `api/v1`."""
    api = Blueprint("api", __name__)

    @api.post("/optimize")
    def optimize() -> dict[str, Any]:
        body = request.get_json(silent=True)
        if not isinstance(body, dict):
            raise InputError("body", "The body must be a JSON object.")
        model, tau = body.pop("model", None), body.pop("tau", None)
        return solves.optimum(model, tau, Constraints.from_dict(body)).to_dict()

    @api.errorhandler(InputError)
    def refuse(error: InputError) -> tuple[dict[str, str], int]:
        return {"error": error.message, "field": error.field}, 400

    return api
