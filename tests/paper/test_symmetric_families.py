"""The paper's symmetric families."""

import math

import numpy as np
import pytest

import infodyn
from infodyn.paper.symmetric_families import symmetric_hull, symmetric_optimum
from tests.support.optimum_checks import assert_sound


def test_the_symmetric_push_pull_is_the_best_known_outside_two_ranges():
    symmetric, best = symmetric_hull("C"), infodyn.hull("C")
    uneven = ((best.tau > 0.42) & (best.tau < 0.62)) | (best.tau > 3.9)
    np.testing.assert_allclose(symmetric.bits[~uneven], best.bits[~uneven], rtol=1e-9, atol=0)
    assert (symmetric.bits <= best.bits * (1 + 1e-9)).all()
    plateau = symmetric.rates[symmetric.tau > 0.6, 0]
    np.testing.assert_allclose(plateau, 3 - 2 * math.sqrt(2), rtol=1e-9, atol=0)


def test_the_symmetric_push_pull_at_half_a_relaxation_time():
    best = symmetric_optimum("C", 0.5)
    assert_sound(best)
    assert best.bits == pytest.approx(0.52306, abs=1e-5)


def test_the_family_of_b_is_model_a():
    assert symmetric_optimum("B", 7.05).rates == infodyn.optimize("A", 7.05).rates
    assert (symmetric_hull("B").bits == infodyn.hull("A").bits).all()


def test_other_models_have_no_family():
    with pytest.raises(infodyn.InputError, match="Only models B and C"):
        symmetric_optimum("C~", 1)
