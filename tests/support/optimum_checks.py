"""What every answer of the search must satisfy."""

import json
from pathlib import Path

import pytest

import infodyn
from infodyn.circuit.network import RATE_NAMES
from infodyn.optima.models import MODELS
from tests.support import exact


def reference(name):
    return json.loads((Path(__file__).parents[1] / "reference" / name).read_text("utf-8"))


def all_rates(low, high=1):
    return dict.fromkeys(RATE_NAMES, (low, high))


def assert_fits_model(best):
    rates = best.rates.to_dict()
    for group in MODELS[best.model].groups:
        assert len({rates.pop(name) for name in group}) == 1
    assert not any(rates.values())
    assert (best.p0 is not None) == MODELS[best.model].free_start


def assert_sound(best, bounds=None, p0=None, input_prior=None, max_dissipation=None):
    """Check the model, each constraint, and the bits against 60-digit arithmetic."""
    assert_fits_model(best)
    for name, (low, high) in (bounds or {}).items():
        assert low <= getattr(best.rates, name) <= high
    if p0 is not None:
        assert best.p0 == tuple(p0)
    if input_prior is not None:
        assert best.p0[1] + best.p0[3] == input_prior
    if max_dissipation is not None:
        assert infodyn.dissipation(best.rates) <= max_dissipation
    assert best.bits == infodyn.rescaled_information(best.rates, best.tau, best.p0)
    carried = exact.rescaled_information(best.rates.to_dict(), best.tau, best.p0)
    assert best.bits == pytest.approx(carried, rel=1e-8, abs=1e-20)
