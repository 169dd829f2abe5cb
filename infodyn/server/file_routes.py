"""The page's way to the readers and writers of files. These routes are private."""

from typing import Any

from flask import Blueprint, request
from werkzeug.exceptions import RequestEntityTooLarge

from infodyn.circuit.errors import InfodynError
from infodyn.files.circuit_file import read_circuit, write_circuit
from infodyn.files.saved import SavedCircuit
from infodyn.files.sbml import write_sbml
from infodyn.files.strict_json import MAX_BYTES, TOO_LARGE, parse_object


def create_file_routes() -> Blueprint:
    """Return the routes, to be mounted under `_files`."""
    routes = Blueprint("files", __name__)

    @routes.post("/read")
    def read() -> dict[str, Any]:
        return read_circuit(_body()).to_dict()

    @routes.post("/circuit")
    def circuit() -> dict[str, str]:
        return {"text": write_circuit(_posted_circuit())}

    @routes.post("/sbml")
    def sbml() -> dict[str, str]:
        return {"text": write_sbml(_posted_circuit())}

    @routes.errorhandler(InfodynError)
    def refuse(error: InfodynError) -> tuple[dict[str, str], int]:
        return {"error": str(error)}, 400

    @routes.errorhandler(RequestEntityTooLarge)
    def refuse_size(_: RequestEntityTooLarge) -> tuple[dict[str, str], int]:
        return {"error": TOO_LARGE}, 413

    return routes


def _body() -> bytes:
    # A body of undeclared length is cut at the limit in silence; one more byte gives it away.
    request.max_content_length = MAX_BYTES + 1
    body = request.get_data()
    if len(body) > MAX_BYTES:
        raise RequestEntityTooLarge
    return body


def _posted_circuit() -> SavedCircuit:
    return SavedCircuit.from_dict(parse_object(_body()))
