"""The OpenAPI description, built from the same names and ranges that the routes check."""

from typing import Any

from infodyn.circuit.network import JUMPS, RATE_NAMES
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.units import NO_UNIT, TIME_UNITS
from infodyn.optima.constraints import MAX_RATE_RANGE
from infodyn.optima.models import MODELS, TAU_RANGE
from infodyn.server.settings import Settings
from infodyn.tables.plan import FLAGS, SEPARATORS
from infodyn.version import __version__

Schema = dict[str, Any]

MAX_DELAYS = 200
MAX_DELAY = 1e30

_NULL, _TEXT, _NUMBER = {"type": "null"}, {"type": "string"}, {"type": "number"}
_MODEL = {"type": "string", "description": f"One of {', '.join(MODELS)}, in any letter case."}
_FILE = {"type": "string", "format": "binary"}
_COLUMN = _TEXT | {"description": "A name, or a number from 1."}


def _number(low: float, high: float) -> Schema:
    return {"type": "number", "minimum": low, "maximum": high}


def _list(items: Schema, length: int | None = None) -> Schema:
    size = {} if length is None else {"minItems": length, "maxItems": length}
    return {"type": "array", "items": items, **size}


def _any_of(about: str, *schemas: Schema) -> Schema:
    return {"description": about, "anyOf": list(schemas)}


def _request(properties: dict[str, Schema], *required: str) -> Schema:
    closed = {"type": "object", "properties": properties, "additionalProperties": False}
    return closed | ({"required": list(required)} if required else {})


def _response(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties)}


_RATE = _number(*RATE_RANGE)
_MAX_RATE = _number(*MAX_RATE_RANGE) | {
    "description": "The fastest rate allowed, in your unit of time; 1 if left out."
}
_RATES = _request({jump.name: _RATE | {"description": jump.meaning} for jump in JUMPS})
_START = _list(_number(0, 1), 4) | {
    "description": "Of (x, z) = −−, −+, +−, ++; sum within 0.5% of 1."
}
_DELAY = _number(0, MAX_DELAY)
_DELAYS = (_DELAY, _list(_DELAY) | {"maxItems": MAX_DELAYS}, _NULL)
_QUANTITY = _any_of('Null if undefined, "inf" if infinite.', _NUMBER, {"const": "inf"}, _NULL)
_DISTRIBUTION = _any_of("Null if there is none.", _list(_NUMBER, 4), _NULL)

EVALUATE = _request(
    {
        "rates": _RATES | {"description": "A rate that is left out is 0."},
        "tau": _any_of("Delays in relaxation times.", *_DELAYS),
        "t": _any_of("Delays in the rates' unit of time.", *_DELAYS),
        "p0": _any_of("The start; stationary if left out.", _START, {"enum": START_KINDS}, _NULL),
    },
    "rates",
)
OPTIMIZE = _request(
    {
        "model": _MODEL,
        "tau": _number(*TAU_RANGE),
        "bounds": _any_of(
            "[low, high] for any rate.", _request(dict.fromkeys(RATE_NAMES, _list(_RATE, 2))), _NULL
        ),
        "p0": _any_of("A known start, for the ~ models.", _START, _NULL),
        "input_prior": _any_of("A known P(z = +), for the ~ models.", _number(0, 1), _NULL),
        "max_dissipation": _any_of(
            "Nats per relaxation time, for B and C.", {"type": "number", "minimum": 0}, _NULL
        ),
        "max_rate": _any_of("No bound may be above it.", _MAX_RATE, _NULL),
    },
    "model",
    "tau",
)
_REPORT = _response(
    rates=_RATES,
    start={"enum": [*START_KINDS, "given"]},
    p0=_DISTRIBUTION,
    topology=_response(name=_TEXT, forward=_TEXT, feedback=_TEXT),
    spectrum=_list(_response(real=_NUMBER, imag=_NUMBER), 4),
    relaxation_rate=_QUANTITY,
    stationary=_DISTRIBUTION,
    peak_delay=_QUANTITY,
    dissipation=_QUANTITY,
    delays=_list(_response(tau=_QUANTITY, t=_QUANTITY, bits=_QUANTITY, p0=_DISTRIBUTION)),
    undefined={"type": "object", "additionalProperties": _TEXT, "description": "Why, by name."},
)
_OPTIMUM = _response(
    model={"enum": list(MODELS)},
    tau=_NUMBER,
    bits=_NUMBER,
    rates=_RATES,
    p0=_DISTRIBUTION,
    topology=_TEXT,
    note=_TEXT,
    constraints={"type": "object", "description": "Those in force, as fields of optimize."},
    version=_TEXT,
)
_UPLOAD = _request(
    {
        "file": _FILE | {"description": "The table of traces."},
        "output_file": _FILE | {"description": "The output's table, if each channel has its own."},
        **dict.fromkeys(("input", "output", "channel", "time", "readings", "sheet", "by"), _COLUMN),
        **dict.fromkeys(("cell", "ignore"), _list(_COLUMN)),
        **{flag: {"type": "boolean"} for flag in FLAGS},
        "start": _NUMBER,
        "end": _NUMBER,
        "separator": {"enum": list(SEPARATORS)},
        "header": _list({"type": "integer", "minimum": 0}),
        "first_row": {"type": "integer", "minimum": 1},
        "where": _list(_TEXT) | {"description": "Conditions such as class=2."},
        "unit": {"enum": [NO_UNIT, *TIME_UNITS]},
        "decimal": {"enum": [".", ","]},
        "tau": _number(*TAU_RANGE),
        "scale_cells": {"type": "boolean"},
    },
    "file",
)
_FIT = _response(
    cells={"type": "integer"},
    frames={"type": "integer"},
    rates=_RATES,
    intervals=_response(**dict.fromkeys(RATE_NAMES, _list(_QUANTITY, 2))),
    log_likelihood=_NUMBER,
    adequate={"type": "boolean"},
    warnings=_list(_TEXT),
) | {"description": "It has all the keys that `infodyn fit --json` prints."}


def _json(about: str, schema: Schema, **more: Any) -> Schema:
    return {"description": about, "content": {"application/json": {"schema": schema, **more}}}


def _operation(name: str, summary: str, result: Schema, **more: Any) -> Schema:
    refusal = _response(error=_TEXT, field=_TEXT)
    responses = {
        "200": _json("The result.", result),
        "400": _json("A field is wrong, or constraints contradict each other.", refusal),
        "401": _json("The class password is missing or wrong.", _response(error=_TEXT)),
        "408": _json("The body stalled on its way.", _response(error=_TEXT)),
        "413": _json("The body is too large.", refusal),
    }
    return {"operationId": name, "summary": summary, "responses": responses, **more}


def _request_body(schema: Schema, example: dict[str, Any]) -> Schema:
    return {"required": True, **_json("The problem.", schema, example=example)}


def openapi_document(settings: Settings) -> dict[str, Any]:
    """Return the OpenAPI document of this server."""
    push_pull = {"rates": {"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}, "tau": [0.5, 1]}
    evaluate = _operation(
        "evaluate", "Describe one circuit.", _REPORT, requestBody=_request_body(EVALUATE, push_pull)
    )
    optimize = _operation(
        "optimize",
        "Find the best known circuit of a model at one delay.",
        _OPTIMUM,
        requestBody=_request_body(OPTIMIZE, {"model": "A", "tau": 1, "bounds": {"u_m": [0, 0.1]}}),
    )
    retry = {"headers": {"Retry-After": {"schema": {"type": "integer"}}}}
    unfinished = (
        "With Retry-After, interrupted or starved of the processor: ask again. "
        "Without, past the limit of processor time, or no room for the upload: do not."
    )
    form = {"required": True, "content": {"multipart/form-data": {"schema": _UPLOAD}}}
    fit = _operation("fit", "Fit the eight rates to a table of traces.", _FIT, requestBody=form)
    job_errors = {
        "429": _json("Busy: ask again after Retry-After seconds.", _response(error=_TEXT)) | retry,
        "500": _json("The solver crashed. Do not ask again.", _response(error=_TEXT)),
        "503": _json(unfinished, _response(error=_TEXT)) | retry,
    }
    optimize["responses"] |= job_errors
    fit["responses"] |= job_errors
    model = {"name": "model", "in": "query", "required": True, "schema": _MODEL, "example": "C~"}
    parameters = [model, {"name": "max_rate", "in": "query", "schema": _MAX_RATE}]
    hull = _operation(
        "hull", "List the precomputed optima.", _list(_OPTIMUM), parameters=parameters
    )
    return {
        "openapi": "3.1.0",
        "info": {"title": "infodyn", "version": __version__},
        "servers": [{"url": f"{settings.url_prefix}api/v1"}],
        "paths": {
            "/evaluate": {"post": evaluate},
            "/optimize": {"post": optimize},
            "/fit": {"post": fit},
            "/hull": {"get": hull},
        },
        "components": {"securitySchemes": {"password": {"type": "http", "scheme": "basic"}}},
        "security": [{"password": []}] if settings.password else [],
    }
