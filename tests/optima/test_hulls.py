"""Every shipped point, and the command that rebuilds them."""

import numpy as np
import pytest

import infodyn
from infodyn.optima.hulls import TAU_GRID, read_table, write_table
from infodyn.optima.models import MODELS
from infodyn.optima.regenerate import regenerate
from tests.support import exact
from tests.support.known_results import bits_from_correlation, z_channel_capacity
from tests.support.optimum_checks import assert_fits_model, assert_sound


@pytest.fixture(params=MODELS)
def hull(request):
    return infodyn.hull(request.param)


def test_the_grid_is_made_of_short_rising_decimals():
    assert (len(TAU_GRID), TAU_GRID[0], TAU_GRID[-1]) == (307, 0.01, 10)
    assert list(TAU_GRID) == sorted({round(tau, 4) for tau in TAU_GRID})


def test_every_point_fits_its_model_and_carries_its_bits(hull):
    assert tuple(hull.tau) == TAU_GRID
    carried = infodyn.rescaled_information(hull.rates, hull.tau, hull.p0)
    np.testing.assert_allclose(hull.bits, carried, rtol=1e-10, atol=0)
    for point in hull:
        assert_fits_model(point)


def test_a_sample_carries_its_bits_in_60_digits(hull):
    for point in hull[::17]:
        carried = exact.rescaled_information(point.rates.to_dict(), point.tau, point.p0)
        assert point.bits == pytest.approx(carried, rel=1e-8, abs=0)


def test_no_shipped_circuit_beats_the_optimum_of_another_delay(hull):
    starts = None if hull.p0 is None else hull.p0[:, None]
    crossed = infodyn.rescaled_information(hull.rates[:, None], hull.tau, starts)
    assert (crossed.max(axis=0) <= hull.bits * (1 + 1e-9)).all()
    assert (np.diff(hull.bits) < 0).all()


@pytest.mark.parametrize(
    ("smaller", "larger"),
    [("A", "B"), ("B", "C"), ("A~", "B~"), ("B~", "C~"), ("A", "A~"), ("B", "B~"), ("C", "C~")],
)
def test_the_models_nest(smaller, larger):
    assert (infodyn.hull(smaller).bits <= infodyn.hull(larger).bits * (1 + 1e-9)).all()


def test_rates_are_clean(hull):
    assert (hull.rates.max(axis=1) == 1).all()
    assert not ((hull.rates > 0) & (hull.rates < 1e-4)).any()
    gaps = np.abs(hull.rates[:, :, None] - hull.rates[:, None, :])
    assert not ((gaps > 0) & (gaps < 1e-4 * hull.rates[:, None, :])).any()
    assert {point.topology.forward for point in hull} == {"activation"}


@pytest.mark.parametrize(
    ("model", "jumps"), [("A", 0), ("B", 0), ("C", 3), ("A~", 0), ("B~", 0), ("C~", 0)]
)
def test_rates_jump_only_where_the_regime_changes(model, jumps):
    steps = np.abs(np.diff(infodyn.hull(model).rates, axis=0)).max(axis=1)
    assert (steps > 0.12).sum() <= jumps


def test_b_is_exactly_a_until_it_gains():
    for plain, free in zip(infodyn.hull("A"), infodyn.hull("B"), strict=True):
        assert free.rates == plain.rates or (free.tau > 5 and free.bits > plain.bits * (1 + 1e-6))


def test_the_free_start_hulls_of_a_and_b_match_their_closed_forms():
    a, b = infodyn.hull("A~"), infodyn.hull("B~")
    q = np.exp(-a.tau) * (1 + a.tau)
    np.testing.assert_allclose(a.bits, bits_from_correlation(q), rtol=1e-9, atol=0)
    np.testing.assert_allclose(b.bits, z_channel_capacity(q), rtol=1e-9, atol=0)
    assert (a.rates == [0.5, 0.5, 0.5, 0.5, 1, 1, 0, 0]).all()
    assert (a.p0 == [0.5, 0, 0, 0.5]).all()
    assert (b.rates == [1, 1, 0, 0, 1, 1, 0, 0]).all()


def test_a_hull_is_an_immutable_sequence():
    hull = infodyn.hull("c")
    assert hull.at(0.1 + 0.2) is hull[TAU_GRID.index(0.3)]
    assert hull.at(0.305) is None
    assert hull.p0 is None
    with pytest.raises(ValueError, match="read-only"):
        hull.bits[0] = 1
    with pytest.raises(AttributeError):
        hull.points = ()
    with pytest.raises(infodyn.InputError, match="model"):
        infodyn.hull("Z")


def test_regenerating_writes_what_the_search_finds(tmp_path):
    regenerate(tmp_path / "hulls.csv", [0.2])
    for model in MODELS:
        (point,) = read_table(tmp_path / "hulls.csv", model)
        assert_sound(point)
        assert point.bits == pytest.approx(infodyn.hull(model).at(0.2).bits, rel=1e-9)


def test_a_failed_write_keeps_the_old_table(tmp_path):
    def interrupted():
        yield infodyn.hull("A")[0]
        raise KeyboardInterrupt

    path = tmp_path / "hulls.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_table(path, interrupted())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
