import base64

import numpy as np
import pytest

import infodyn
from tests.support.samples import EDGE_OF_OSCILLATION, GENERIC, UNEVEN_START, activator, push_pull

SWITCH, FOLLOW = ("u_m", "d_p"), ("r_m", "r_p")
WIDE = np.geomspace(1e-3, 10, 41)


def traces(figure):
    return {trace.name: trace for trace in figure.data}


@pytest.mark.parametrize("p0", [None, UNEVEN_START, "best", "worst"])
def test_each_point_is_what_the_library_gives_for_that_circuit(p0):
    across, up = [0.01, 0.2, 3], [2, 0.5]
    at_tau, at_t = (
        infodyn.landscape(GENERIC, 0.8, ("u_m", across), (FOLLOW, up), p0, fixed)
        for fixed in ("tau", "t")
    )
    t = 0.8 / infodyn.relaxation_rate(GENERIC)
    choose = {"best": infodyn.best_start, "worst": infodyn.worst_start}.get(p0, lambda *_: p0)
    assert at_tau.bits.shape == at_tau.oscillates.shape == (2, 3)
    for row, column in np.ndindex(2, 3):
        rates = GENERIC | {"u_m": across[column], "r_m": up[row], "r_p": up[row]}
        for found, tau in ((at_tau, 0.8), (at_t, t * infodyn.relaxation_rate(rates))):
            bits = infodyn.rescaled_information(rates, tau, choose(rates, tau))
            assert found.bits[row, column] == pytest.approx(bits, rel=1e-10)


def test_oscillation_is_that_of_an_eigensolver():
    found = infodyn.landscape(GENERIC, 1, ("u_m", WIDE), ("d_p", WIDE))
    circuits = [infodyn.Rates(**GENERIC | {"u_m": u, "d_p": d}) for d in WIDE for u in WIDE]
    expected = np.linalg.eigvals(infodyn.generator(circuits)).imag.any(axis=-1)
    assert 0 < expected.mean() < 1
    np.testing.assert_array_equal(found.oscillates.ravel(), expected)


def test_a_point_with_no_lambda_is_a_labelled_blank():
    grid = (SWITCH, [0, 0.1]), (FOLLOW, [1, 2])
    found = infodyn.landscape(push_pull(0.1), 1, *grid)
    assert np.isnan(found.bits).tolist() == [[True, False]] * 2
    (label,) = found.figure().layout.annotations
    assert ("No λ" in label.text, label.x) == (True, 0.25)
    # A time and a start are all that I(t) needs.
    assert np.isfinite(infodyn.landscape(push_pull(0.1), 1, *grid, UNEVEN_START, "t").bits).all()


def test_the_boundary_is_smooth_and_the_best_point_lies_on_it():
    drawn = traces(infodyn.landscape(push_pull(0.12), 1, (SWITCH, WIDE), (FOLLOW, WIDE)).figure())
    line = drawn["oscillation begins"]
    ratios = np.array(line.x, float) / np.array(line.y, float)
    # The grid's steps are 26%.
    assert ratios[ratios < 1] == pytest.approx(EDGE_OF_OSCILLATION, rel=0.015)
    assert 1 / ratios[ratios > 1] == pytest.approx(EDGE_OF_OSCILLATION, rel=0.015)
    best, here = drawn["best here"], drawn["this circuit"]
    assert best.x[0] / best.y[0] == pytest.approx(EDGE_OF_OSCILLATION, rel=0.2)
    assert (here.x, here.y, best.y[0]) == ((0.12,), (1,), pytest.approx(1, rel=0.3))


def test_eigenvalues_that_only_cross_draw_no_boundary():
    values = 2.0 ** np.arange(-8, 3)
    inputs = ("u_m", "u_p", "d_m", "d_p")
    found = infodyn.landscape(activator(0.5), 1, (inputs, values), (FOLLOW, values))
    assert "oscillation begins" not in traces(found.figure())


def test_a_rate_of_0_is_marked_at_the_edge_and_each_colour_has_its_values():
    found = infodyn.landscape(GENERIC | {"s_m": 0}, 1, ("s_m", WIDE), ("u_m", [0.3]))
    mark = found.figure().data[-1]
    assert (mark.x, "= 0" in mark.name) == ((WIDE[0],), True)
    rates = GENERIC | {"s_m": WIDE[5], "u_m": 0.3}
    relaxation = infodyn.relaxation_rate(rates)
    expected = {"lambda": relaxation, "entropy": infodyn.entropy_production(rates, 1 / relaxation)}
    for color, value in expected.items():
        packed = found.figure(color).data[0].customdata
        assert np.frombuffer(base64.b64decode(packed["bdata"]))[5] == pytest.approx(value)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"x": "u_m"}, "x must be like"),
        ({"x": ("q", [1])}, "'q' in x is not a rate"),
        ({"x": ((), [1])}, "not a rate"),
        ({"x": ("u_m", [])}, "list of values"),
        ({"x": ("u_m", [-1])}, "x must be between 0"),
        ({"x": ("u_m", [np.nan])}, "x must be between 0"),
        ({"y": (SWITCH, [1])}, "u_m is on both axes"),
        ({"x": ("u_m", np.ones(10**5)), "y": ("d_p", np.ones(10**5))}, "limit is 1,000,000"),
        ({"fixed": "x"}, "fixed must be"),
        ({"p0": "late"}, "p0 must be"),
        ({"rates": push_pull(0), "fixed": "t"}, "Raise u_m"),
    ],
)
def test_errors_name_their_cause(arguments, cause):
    usual = {"rates": GENERIC, "tau": 1, "x": ("u_m", [1]), "y": ("d_p", [1])}
    with pytest.raises(infodyn.InfodynError, match=cause):
        infodyn.landscape(**usual | arguments)
