"""A model's hull as a caller asks for it: shipped, or at other delays and under constraints."""

from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import as_floats, brief
from infodyn.optima.constraints import Constraints
from infodyn.optima.hulls.parallel import solve_all
from infodyn.optima.hulls.result import Hull
from infodyn.optima.hulls.table import TAU_GRID, shipped_hull
from infodyn.optima.optimization import validate


def hull(
    model: str,
    tau: ArrayLike | None = None,
    *,
    bounds: Mapping[str, Sequence[float]] | None = None,
    p0: ArrayLike | None = None,
    input_prior: float | None = None,
    max_dissipation: float | None = None,
    max_rate: float = 1.0,
) -> Hull:
    """Return the best known circuit of a model at each of many delays.

    Parameters
    ----------
    model : {"A", "B", "C", "A~", "B~", "C~"}
        As for `optimize`.
    tau : float or array_like, optional
        Delays in relaxation times, from 0.01 to 10. The default is 307 that span this range.
    bounds, p0, input_prior, max_dissipation, max_rate : optional
        The constraints of `optimize`.

    Returns
    -------
    Hull
        An `Optimum` for each delay, in the order given. A delay that is repeated is searched once.

    Raises
    ------
    ConstraintError
        If no circuit meets the constraints.

    Notes
    -----
    At the default delays, and with no constraint but `max_rate`, the optima are precomputed. All
    others are searched on all cores, with a progress bar on standard error.

    Examples
    --------
    >>> infodyn.hull("C", tau=[0.5, 1, 2]).bits.round(3)
    array([0.528, 0.395, 0.133])
    """
    constraints = Constraints(
        bounds=bounds,
        p0=p0,
        input_prior=input_prior,
        max_dissipation=max_dissipation,
        max_rate=max_rate,
    )
    shipped, is_free = shipped_hull(model, constraints.max_rate), constraints.limits_only_speed
    if tau is None and is_free:
        return shipped
    delays = [validate(model, delay, constraints)[1] for delay in _delays(tau)]
    optima = {delay: point for delay in delays if is_free and (point := shipped.at(delay))}
    missing = [delay for delay in dict.fromkeys(delays) if delay not in optima]
    solved = solve_all([(shipped.model, delay, constraints) for delay in missing])
    optima.update(zip(missing, solved, strict=True))
    return Hull(shipped.model, tuple(optima[delay] for delay in delays))


def _delays(tau: ArrayLike | None) -> list[float]:
    delays = as_floats("tau", TAU_GRID if tau is None else tau)
    if delays.ndim > 1 or delays.size == 0:
        raise InputError("tau", f"tau must be a delay or a list of delays, not {brief(tau)}.")
    return list(delays.reshape(-1).tolist())
