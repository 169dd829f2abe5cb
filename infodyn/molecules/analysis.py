"""The information in a product's count and in a chain of relays, all at one readout time.

Keeping each molecule with the probability f turns a product of N copies into one of f·N, exactly.
So one solution for the most copies gives all fewer, by binomial thinning.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

import infodyn

Floats = NDArray[np.float64]
When = Literal["on", "off"]

MAX_COPIES: int = 100
MAX_RELAYS = 6
# The map has 25 of each. Fewer copies than one are needed for the lowest costs.
_ALL_COPIES = np.geomspace(1 / MAX_COPIES, MAX_COPIES, 49)
MAP_COPIES = _ALL_COPIES[24:]
_LIFETIMES_OVER_T = np.geomspace(0.02, 20, 25)
_COSTS_TIMES_T = np.geomspace(0.5, 80, 30)
_FINE_POINTS, _TIME_POINTS = 400, 61
# Fewer bits than this count as none.
NEGLIGIBLE_BITS = 1e-6


class Gene(NamedTuple):
    """The page's circuit, its readout time, and the bits in x then."""

    network: "infodyn.ReactionNetwork"
    t: float
    bits: float
    unit: str


def read_gene(circuit: Mapping[str, Any]) -> Gene:
    """Return the gene of the store `circuit`. It raises `UndefinedError` if there is no λ."""
    p0 = None if circuit["start"] == "stationary" else circuit["p0"]
    network = infodyn.ReactionNetwork.from_circuit(circuit["rates"], p0)
    t = circuit["tau"] / network.relaxation_rate
    return Gene(network, t, float(network.information(t, output="x")), circuit["unit"])


def mutual_information(joint: Floats) -> Floats:
    """Return the bits of joint distributions at [..., output, input]."""
    independent = joint.sum(axis=-1, keepdims=True) * joint.sum(axis=-2, keepdims=True)
    ratio = np.divide(joint, independent, out=np.ones_like(joint), where=joint * independent > 0)
    return np.asarray(np.maximum((joint * np.log2(ratio)).sum(axis=(-2, -1)), 0))


def thin(joint: Floats, copies: float) -> Floats:
    """Return p(n, z) of `copies`, from that of `MAX_COPIES`. n is the last axis but one."""
    from scipy.special import gammaln, xlog1py, xlogy

    counts, share = np.arange(joint.shape[-2]), copies / MAX_COPIES
    kept, lost = counts[:, None], np.maximum(counts - counts[:, None], 0)
    factorials = gammaln(counts + 1)
    of_kept, of_lost = xlogy(counts, share) - factorials, xlog1py(counts, -share) - factorials
    return np.asarray(np.triu(np.exp(factorials + of_kept[kept] + of_lost[lost])) @ joint)


def full_joint(gene: Gene, lifetime: float, when: When = "on") -> Floats:
    """Return p(n at the readout, z at 0) for `MAX_COPIES`."""
    network = gene.network.with_product("n", "x", MAX_COPIES, lifetime, when)
    return network.joint_distribution(gene.t, output="n")


def break_even(gene: Gene, joint: Floats) -> float | None:
    """Return how many copies tell as much as the gene; None if `MAX_COPIES` do not."""
    from scipy.optimize import brentq

    def surplus(log_copies: float) -> float:
        copies = min(np.exp(log_copies), MAX_COPIES)
        return float(mutual_information(thin(joint, copies))) - gene.bits

    low, high = np.log(_ALL_COPIES[[0, -1]])
    if surplus(high) < 0:
        return None
    return float(np.exp(low if surplus(low) >= 0 else brentq(surplus, low, high, xtol=1e-3)))


class Counts(NamedTuple):
    """One product: p(n, z) at the readout, and I(t) of the gene and of the product."""

    joint: Floats
    bits: float
    break_even: float | None
    times: Floats
    gene_curve: Floats
    product_curve: Floats


def analyze_counts(gene: Gene, copies: float, lifetime: float) -> Counts:
    """Return what `copies` molecules that are made while x is on tell."""
    network = gene.network.with_product("n", made_by="x", copies=copies, lifetime=lifetime)
    # The readout is among these times.
    times = gene.t * np.arange(25) / 8
    joints = network.joint_distribution(times, output=["x", "n"])
    joint, curves = (
        joints[8].sum(axis=0),
        (mutual_information(joints.sum(axis=at)) for at in (2, 1)),
    )
    even = break_even(gene, full_joint(gene, lifetime))
    return Counts(joint, float(mutual_information(joint)), even, times, *curves)


class ProductMap(NamedTuple):
    """The bits at [lifetime, copies], and the best lifetime for each of those copies.

    `most_bits` is at the best lifetime for each of `costs`, the molecules made per unit of time.
    """

    lifetimes: Floats
    bits: Floats
    best_lifetimes: Floats
    costs: Floats
    most_bits: Floats


def analyze_map(gene: Gene, when: When) -> ProductMap:
    """Return the bits over `MAP_COPIES` and lifetimes around the readout time."""
    from scipy.interpolate import RectBivariateSpline

    lifetimes = gene.t * _LIFETIMES_OVER_T
    joints = np.array([full_joint(gene, lifetime, when) for lifetime in lifetimes])
    bits = np.array([mutual_information(thin(joints, copies)) for copies in _ALL_COPIES]).T
    spline = RectBivariateSpline(np.log(lifetimes), np.log(_ALL_COPIES), bits)
    fine, costs = np.geomspace(lifetimes[0], lifetimes[-1], _FINE_POINTS), _COSTS_TIMES_T / gene.t
    best_lifetimes = fine[spline(np.log(fine), np.log(MAP_COPIES)).argmax(axis=0)]
    copies = costs[:, None] * fine
    at_cost = np.where(copies <= MAX_COPIES, spline.ev(np.log(fine), np.log(copies)), 0)
    return ProductMap(
        lifetimes, bits[:, -len(MAP_COPIES) :], best_lifetimes, costs, at_cost.max(axis=1)
    )


class Relays(NamedTuple):
    """The bits in the last of 0 to `MAX_RELAYS` relays: at [relays, time], and at the readout."""

    times: Floats
    bits: Floats
    at_readout: Floats


def analyze_relays(gene: Gene, rate: float) -> Relays:
    """Return I(t) along one chain, since a relay does not act on those before it."""
    names, network = ["x"], gene.network
    for number in range(1, MAX_RELAYS + 1):
        network = network.with_relay(f"y{number}", follows=names[-1], rate=rate)
        names.append(f"y{number}")
    end = np.clip(gene.t + (MAX_RELAYS + 2) / rate, 2 * gene.t, 20 * gene.t)
    times = np.linspace(0, end, _TIME_POINTS)
    joint = network.joint_distribution([*times, gene.t], output=names)
    axes = range(1, len(names) + 1)
    marginals = (joint.sum(axis=tuple(other for other in axes if other != own)) for own in axes)
    bits = np.array([mutual_information(one) for one in marginals])
    return Relays(times, bits[:, :-1], bits[:, -1])
