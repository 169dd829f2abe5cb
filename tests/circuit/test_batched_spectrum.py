"""The batched exact path of the spectrum, against the one for single circuits."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from infodyn.circuit import spectrum

VALUES = [0, 0, 1, 1, 0.5, 0.3, 2, 1 + 2**-52, 3 - 8**0.5, 1e-12, 3e-12, 1e-25]


def test_degenerate_circuits_take_the_batched_path_and_lose_no_digit(monkeypatch):
    rng = np.random.default_rng(0)
    circuits = rng.choice(VALUES, (2000, 8)) * rng.choice([1, 1e-200, 7e90], (2000, 1))
    single = np.array([spectrum.spectrum(one) for one in circuits])
    monkeypatch.delattr(spectrum, "_exact_roots")
    batched = spectrum.spectrum(circuits, min_batch=1)
    assert_allclose(batched, single, rtol=1e-14)
    assert_array_equal(batched.imag != 0, single.imag != 0)
