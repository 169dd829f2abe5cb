"""The closed forms, as the paper's arXiv source prints them, against the numerical solution."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit import checked, closed_forms
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates
from infodyn.paper.evidence import Evidence, Finding, verdict_if, verdict_over_parts

Formula = Callable[[float, float], ArrayLike]

_DELAYS = np.linspace(0, 6, 25)
# Pairs (u, r) on both sides of r = 2u, and pairs with which a push-pull circuit does not oscillate.
_ACTIVATORS = ((0.02, 1.0), (0.2, 0.7), (0.45, 1.0), (0.9, 0.3))
_MATCHED = ((0.5, 1.0), (0.2, 0.4))
_PUSH_PULLS = ((0.02, 1.0), (0.1, 0.8), (0.17, 1.0))
_MU0 = 0.6
_AGREEMENT = 1e-9
# A peak is flat, so a search finds its place to only half the digits.
_PEAK_AGREEMENT = 1e-6


def peak_of_a(_: Evidence) -> Finding:
    def printed(u: float, r: float) -> float:
        return 1 / (2 * r) if r == 2 * u else math.log((2 * u + r) / (2 * r)) / (2 * u - r)

    error = _error(
        printed, lambda u, r: checked.peak_delay(_activator(u, r)), _ACTIVATORS + _MATCHED
    )
    paper = "t* = ln((2u + r)/2r)/(2u − r)"
    return _compare("A: the most informative delay", paper, error, _PEAK_AGREEMENT)


def correlation_of_a(_: Evidence) -> Finding:
    def printed(u: float, r: float) -> Floats:
        slow, fast = np.exp(-2 * u * _DELAYS), np.exp(-r * _DELAYS)
        return np.asarray((r * (r + 2 * u) * slow - 4 * u * r * fast) / (r * r - 4 * u * u))

    error = _error(printed, _activator_correlation, _ACTIVATORS)
    return _compare("A: the closed form of μ(t)", "Appendix D", error)


def correlation_at_plateau(_: Evidence) -> Finding:
    return _compare_with_correction(
        "A: μ(t) at r = 2u",
        "e^(−rt)(1 − 2rt)/2",
        lambda _, r: np.exp(-r * _DELAYS) * (1 - 2 * r * _DELAYS) / 2,
        lambda u, r: closed_forms.activator_correlation(u, r, _DELAYS),
        _activator_correlation,
        _MATCHED,
    )


def correlation_from_a_start(_: Evidence) -> Finding:
    def printed(u: float, r: float) -> Floats:
        slow, fast = np.exp(-2 * u * _DELAYS), np.exp(-r * _DELAYS)
        return np.asarray(_MU0 * fast + r * (slow - fast) / (r - 2 * u))

    p0 = (1 + _MU0 * np.array([1, -1, -1, 1])) / 4
    error = _error(printed, lambda u, r: _correlation(_activator(u, r), p0), _ACTIVATORS)
    return _compare("A~: the closed form of μ(t)", "Appendix F", error)


def spectrum_of_push_pull(_: Evidence) -> Finding:
    def printed(u: float, r: float) -> list[float]:
        return [0, (r + u - _gap(u, r)) / 2, (r + u + _gap(u, r)) / 2, r + u]

    error = _error(printed, lambda u, r: checked.spectrum(_push_pull(u, r)), _PUSH_PULLS)
    return _compare("C: the eigenvalues of the push-pull circuit", "Appendix E", error)


def correlation_of_push_pull(_: Evidence) -> Finding:
    def printed(u: float, r: float) -> Floats:
        gap = _gap(u, r)
        odd = np.sinh(gap * _DELAYS) * (u * u - r * r - 4 * r * u) / gap
        return np.asarray((np.cosh(gap * _DELAYS) * (r - u) + odd) / (r + u))

    return _compare_with_correction(
        "C: μ(t) of the push-pull circuit",
        "Appendix E",
        printed,
        lambda u, r: closed_forms.push_pull_correlation(u, r, _DELAYS),
        lambda u, r: _correlation(_push_pull(u, r)),
        _PUSH_PULLS,
    )


def one_bit_at_once(evidence: Evidence) -> Finding:
    plateaus = {"A": evidence.hull("A")[-1], "C": evidence.symmetric_hull("C")[-1]}
    bits = {model: checked.information(best.rates, 0) for model, best in plateaus.items()}
    return Finding(
        "A, C: the information at t = 0, on the plateau",
        "1 bit",
        ", ".join(f"{value:.4f} bit in {model}" for model, value in bits.items()),
        verdict_over_parts(
            {model: verdict_if(value > 1 - _AGREEMENT) for model, value in bits.items()}
        ),
    )


def _compare(claim: str, paper: str, error: float, tolerance: float = _AGREEMENT) -> Finding:
    return Finding(claim, paper, _agreement(error, tolerance), verdict_if(error <= tolerance))


def _compare_with_correction(
    claim: str,
    paper: str,
    printed: Formula,
    corrected: Formula,
    exact: Formula,
    pairs: Sequence[tuple[float, float]],
) -> Finding:
    error, remaining = _error(printed, exact, pairs), _error(corrected, exact, pairs)
    ours = f"{_agreement(error)} as printed; {_agreement(remaining)} once corrected"
    return Finding(claim, paper, ours, verdict_if(error <= _AGREEMENT))


def _agreement(error: float, tolerance: float = _AGREEMENT) -> str:
    return f"agrees to {tolerance:g}" if error <= tolerance else f"off by up to {error:.3g}"


def _error(formula: Formula, exact: Formula, pairs: Iterable[tuple[float, float]]) -> float:
    return float(np.abs([np.subtract(formula(*pair), exact(*pair)) for pair in pairs]).max())


def _activator(u: float, r: float) -> Rates:
    return Rates(u_m=u, u_p=u, d_m=u, d_p=u, r_m=r, r_p=r)


def _push_pull(u: float, r: float) -> Rates:
    return Rates(u_m=u, d_p=u, r_m=r, r_p=r)


def _gap(u: float, r: float) -> float:
    return math.sqrt(r * r - 6 * r * u + u * u)


def _activator_correlation(u: float, r: float) -> Floats:
    return _correlation(_activator(u, r))


def _correlation(rates: Rates, p0: Floats | None = None) -> Floats:
    joint = checked.joint_distribution(rates, _DELAYS, p0)
    return np.asarray(2 * (joint[:, 0, 0] + joint[:, 1, 1]) - 1)


CHECKS = (
    peak_of_a,
    correlation_of_a,
    correlation_at_plateau,
    correlation_from_a_start,
    spectrum_of_push_pull,
    correlation_of_push_pull,
    one_bit_at_once,
)
