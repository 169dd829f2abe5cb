"""Reaction networks, against references, the four-state functions and independent routes."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special, stats

import infodyn
from infodyn import InputError, ReactionNetwork, UndefinedError

pytestmark = pytest.mark.filterwarnings("error")

REFERENCE = json.loads((Path(__file__).parent / "reference.json").read_text())
OPTIMUM = infodyn.Rates(u_m=3 - 8**0.5, d_p=3 - 8**0.5, r_m=1, r_p=1)
SWITCH = [({"z": 1}, lambda s: 0.3 * (1 - s.z)), ({"z": -1}, lambda s: 0.7 * s.z)]


def chain(network, relays, rate):
    names = ["x", *(f"y{at}" for at in range(relays))]
    for leader, name in pairwise(names):
        network = network.with_relay(name, follows=leader, rate=rate)
    return network, names


def feedback(on, off, copies, lifetime, half, largest, **_):
    reactions = [
        ({"z": +1}, lambda s: on * (1 - s.z)),
        ({"z": -1}, lambda s: off * s.z * s.n**2 / (half**2 + s.n**2)),
        ({"n": +1}, lambda s: copies / lifetime * s.z),
        ({"n": -1}, lambda s: s.n / lifetime),
    ]
    return ReactionNetwork({"z": 1, "n": largest}, reactions)


@pytest.mark.parametrize("case", REFERENCE["products"])
def test_products_match_the_reference(case):
    gene = ReactionNetwork.from_circuit(case["rates"], case["p0"])
    network = gene.with_product("n", "x", case["copies"], case["lifetime"])
    assert network.information(case["t"], output="n") == pytest.approx(case["bits"], abs=1e-8)


@pytest.mark.parametrize("case", REFERENCE["relays"])
def test_relays_match_the_reference(case):
    gene = ReactionNetwork.from_circuit(case["rates"], case["p0"])
    network, names = chain(gene, case["relays"], case["rate"])
    assert network.information(case["t"], names[-1]) == pytest.approx(case["bits"], abs=1e-8)


@pytest.mark.parametrize("largest", [80, 400])
@pytest.mark.parametrize("case", REFERENCE["feedback"])
def test_feedback_matches_the_reference(case, largest):
    network = feedback(**case | {"largest": largest})
    assert network.information(case["t"], output="n") == pytest.approx(case["bits"], abs=1e-8)
    assert network.relaxation_rate == pytest.approx(case["relaxation_rate"], rel=1e-8)


@pytest.mark.parametrize("seed", range(40))
def test_a_circuit_agrees_with_the_four_state_functions(seed):
    rng = np.random.default_rng(seed)
    rates = 10 ** rng.uniform(-[1, 6, 14][seed % 3], 1, 8) * (rng.random(8) > 0.3 * (seed % 2))
    p0, times = rng.dirichlet(np.ones(4)), 10.0 ** np.arange(-2, 15, 2)
    started = ReactionNetwork.from_circuit(rates, p0)
    expected = infodyn.joint_distribution(rates, times, p0)
    assert_allclose(started.joint_distribution(times, "x"), expected, atol=1e-12)
    network = ReactionNetwork.from_circuit(rates)
    try:
        stationary = infodyn.stationary(rates)
    except UndefinedError:
        with pytest.raises(UndefinedError, match="closed classes"):
            network.information(1, "x")
        return
    assert_allclose(network.stationary.T.ravel(), stationary, rtol=1e-12)
    bits = infodyn.rescaled_information(rates, [0, 0.3, 2])
    assert_allclose(network.rescaled_information([0, 0.3, 2], "x"), bits, atol=1e-12)


@pytest.mark.parametrize("slowness", [1, 1e2, 1e4, 1e6])
@pytest.mark.parametrize("p0", [None, [0.5, 0, 0, 0.5]])
def test_a_product_leaves_its_gene_alone_however_stiff(slowness, p0):
    rates = infodyn.Rates(u_m=0.2 / slowness, d_p=0.1 / slowness, r_m=1, r_p=2, s_m=0.01)
    network = ReactionNetwork.from_circuit(rates, p0).with_product("n", "x", 30, 0.5)
    times = slowness * np.array([0.1, 1, 3])
    assert_allclose(
        network.information(times, "x"), infodyn.information(rates, times, p0), atol=1e-8
    )


def test_a_two_state_genes_product_has_the_poisson_beta_law():
    network = ReactionNetwork({"z": 1}, SWITCH).with_product("n", "z", copies=40, lifetime=2)
    a, b, n = 0.3 * 2, 0.7 * 2, np.arange(network.species["n"] + 1)
    ratio = np.exp(special.betaln(a + n, b) - special.betaln(a, b))
    law = stats.poisson.pmf(n, 40) * ratio * special.hyp1f1(b, a + b + n, 40)
    assert_allclose(network.stationary.sum(axis=0), law, atol=1e-12)
    eigenvalues = np.sort(linalg.eigvals(network.generator.toarray()).real)
    assert network.relaxation_rate == pytest.approx(eigenvalues[1], rel=1e-8)


def test_a_long_chain_has_the_stationary_state_of_its_start():
    gene = ReactionNetwork.from_circuit(OPTIMUM)
    long, short = (chain(gene, count, rate=1)[0] for count in (12, 3))
    assert_allclose(long.stationary.sum(axis=tuple(range(5, 14))), short.stationary, atol=1e-12)


@pytest.mark.parametrize(("t", "count"), [(2, 6), (500, 6), (40, 12)])
def test_relays_obey_their_linear_equations(t, count):
    rates, p0 = OPTIMUM.to_array() / (t / 2), np.array([0.1, 0.2, 0.3, 0.4])
    network, names = chain(ReactionNetwork.from_circuit(rates, p0), count, rate=1.5)
    x_on, linear = np.array([0, 0, 1, 1]), np.zeros((4 + count, 4 + count))
    linear[:4, :4], linear[4, :4] = -infodyn.generator(rates), 1.5 * x_on
    linear[4:, 4:] = 1.5 * (np.eye(count, k=-1) - np.eye(count))
    start = p0[:, None] * np.array([[1, 0], [0, 1]] * 2)
    means = linalg.expm(linear * t) @ np.vstack([start, np.tile(x_on @ start, (count, 1))])
    assert_allclose(network.joint_distribution(t, names[-1])[1], means[-1], atol=1e-10)


@pytest.mark.parametrize("turns", [0.5, 7.3, 60.2])
def test_a_strongly_oscillating_ring_matches_a_dense_exponential(turns):
    size = 700
    reactions = [
        ({"n": 1}, lambda s: size * (s.n < size - 1)),
        ({"n": 1 - size}, lambda s: size * (s.n == size - 1)),
    ]
    p0 = np.eye(size)[[0, size // 3]].mean(axis=0)
    ring = ReactionNetwork({"n": size - 1}, reactions, p0)
    expected = linalg.expm(-turns * ring.generator.toarray()) * p0
    assert_allclose(ring.joint_distribution(turns, "n", input="n"), expected, atol=1e-10)
    assert ring.relaxation_rate == pytest.approx(size * (1 - np.cos(2 * np.pi / size)), rel=1e-7)


def test_any_species_are_the_input_or_the_output_at_times_of_any_shape():
    gene = ReactionNetwork.from_circuit(OPTIMUM)
    network = gene.with_product("n", "x", 3, 1)
    joint = network.joint_distribution([[2, 1], [0, 2]], ["n", "x"], input=["x", "z"])
    assert joint.shape == (2, 2, network.species["n"] + 1, 2, 2, 2)
    assert_allclose(
        joint[0, 1].sum(axis=(0, 2)), infodyn.joint_distribution(OPTIMUM, 1), atol=1e-12
    )
    assert network.information(1, ["n", "x"]) > network.information(1, "n")
    network.stationary[:], network.generator.data[:] = 0, 0
    assert (network.stationary.sum(), list(gene.species)) == (pytest.approx(1), ["z", "x"])


@pytest.mark.parametrize("is_stationary", [True, False])
def test_truncation_warns_and_names_the_species(is_stationary):
    reactions = [*SWITCH, ({"n": 1}, lambda s: 10 * s.z), ({"n": -1}, lambda s: s.n)]
    p0 = None if is_stationary else np.eye(2, 16)[::-1] * (np.arange(16) == 0)
    network = ReactionNetwork({"z": 1, "n": 15}, reactions, p0)
    if not is_stationary:
        network.information(0.05, "n")
    with pytest.warns(UserWarning, match="bounds of 'n', 0 and 15"):
        network.information(0 if is_stationary else 200, "n")


@pytest.mark.parametrize(
    ("species", "reaction", "words"),
    [
        ({"z": 1}, ({"z": 1}, lambda s: -s.z), r"reaction 3, \{'z': 1\}, is -1 at z = 1"),
        ({"z": 1}, ({"z": 1}, lambda s: s.z / s.z), "reaction 3.* is nan at z = 0"),
        ({"z": 1}, ({"m": 1}, lambda _: 1), "Unknown species 'm' in reaction 3"),
        ({"z": 1}, ({"z": 1}, lambda s: s.m), "Unknown species 'm' in reaction 3"),
        ({"z": 1}, ({"z": 1}, lambda s: 1 if s.z else 0), "reaction 3.*from arrays"),
        ({"z": 1}, ({"z": 0.5}, lambda _: 1), "whole number"),
        ({"z": 1}, "z -> 0", "Reaction 3 must be like"),
        ({"z": 1, "n": 10**12}, None, "the limit is 50,000"),
        ({"z": -1}, None, "maximum count of z"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(species, reaction, words):
    with pytest.raises(InputError, match=words):
        ReactionNetwork(species, [*SWITCH, reaction])


def test_bad_uses_are_refused_with_their_cause():
    gene = ReactionNetwork.from_circuit(OPTIMUM)
    for use, words in [
        (lambda: gene.information(1, "n"), "Unknown species 'n' in output"),
        (lambda: gene.information(-1, "x"), "t must be"),
        (lambda: gene.with_product("x", "z", 1, 1), "already"),
        (lambda: gene.with_product("n", "x", 40_000, 1), "the limit is"),
        (lambda: gene.with_product("n", "x", 3, 1).with_relay("y", "n", 1), "follows a switch"),
        (lambda: ReactionNetwork({"z": 1}, SWITCH, [0.5, 0.2]), "sum of 1"),
    ]:
        with pytest.raises(InputError, match=words):
            use()
