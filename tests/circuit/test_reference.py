"""The library and the oracle against values that were evaluated apart from both."""

import json
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import infodyn
from tests.support import exact

CIRCUITS = json.loads((Path(__file__).parents[1] / "reference/circuits.json").read_text("utf-8"))

pytestmark = [
    pytest.mark.parametrize("case", CIRCUITS, ids=lambda case: case["name"]),
    pytest.mark.parametrize("library", [infodyn, exact], ids=["infodyn", "oracle"]),
]


def test_information(library, case):
    bits = [library.information(case["rates"], t, case["p0"]) for t in case["t"]]
    assert_allclose(bits, case["bits"], rtol=0, atol=1e-13)


@pytest.mark.parametrize("quantity", ["relaxation_rate", "stationary"])
def test_long_run(library, case, quantity):
    compute = getattr(library, quantity)
    if case[quantity] is None:
        with pytest.raises((infodyn.UndefinedError, exact.Undefined)):
            compute(case["rates"])
    else:
        assert_allclose(compute(case["rates"]), case[quantity], rtol=1e-12, atol=0)
