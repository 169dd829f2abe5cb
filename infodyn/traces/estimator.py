"""`fit` and `coupling`."""

from infodyn.circuit.validation import as_number, as_whole_number
from infodyn.optima.models import TAU_RANGE
from infodyn.traces.coupling_result import Coupling
from infodyn.traces.data import Traces
from infodyn.traces.preparation import prepared
from infodyn.traces.result import Fit


def fit(traces: Traces, *, tau: float = 1.0, scale_cells: bool = False, seed: int = 0) -> Fit:
    """Find the eight rates that explain traces best, through their noise, and check that model.

    Parameters
    ----------
    traces : Traces
        The readings.
    tau : float, default 1
        The delay at which the circuit is compared with the hull, in relaxation times from 0.01 to
        10.
    scale_cells : bool, default False
        Whether to scale each cell's readings to a mean of 0 and a spread of 1 first. That removes
        differences in brightness, but distorts a cell that seldom switches.
    seed : int, default 0
        For the simulations of the check and the intervals of derived quantities. The rates and
        their intervals do not depend on it.

    Returns
    -------
    Fit
        Look at its `adequate` and `warnings` first. A jump that is never seen has a rate of 0; a
        rate that the data cannot bound has an interval up to ``inf``.

    Raises
    ------
    InputError
        If a channel is constant, or no cell is seen twice.

    Notes
    -----
    The model is a hidden Markov chain in continuous time, with normal noise round each level. The
    intervals are from the profile likelihood, and the check is a parametric bootstrap.

    Examples
    --------
    >>> import numpy as np
    >>> truth = infodyn.Rates(u_m=0.05, d_p=0.05, r_m=0.3, r_p=0.3)
    >>> states = infodyn.simulate(truth, 100, cells=30, seed=1).at(range(100))
    >>> noise = np.random.default_rng(1).normal(0, 0.3, (2, 30, 100))
    >>> found = infodyn.fit(infodyn.Traces(states % 2 + noise[0], states // 2 + noise[1]))
    >>> round(found.rates.r_p, 1)
    0.3
    """
    from infodyn.traces.fitting.analysis import Analysis  # SciPy is slow to import.

    tau, seed = as_number("tau", tau, *TAU_RANGE), as_whole_number("seed", seed, 0)
    return Fit(Analysis(traces, tau, bool(scale_cells), seed))


def coupling(traces: Traces, seed: int = 0) -> Coupling:
    """Tell whether two channels move together within cells, with which sign and delay. No model.

    Pooled over cells and times, two channels also correlate if all cells follow one time course,
    or if cells differ in brightness. Both are taken out. A lead does not show a cause.

    Parameters
    ----------
    traces : Traces
        The readings. If they have `conditions`, each gets a curve, and these are compared.
    seed : int, default 0
        For the permutations of the tests. The curves and their bands do not depend on it.

    Returns
    -------
    Coupling
        Look at its `p_value` first.

    Raises
    ------
    InputError
        If a channel is constant, or no cell is seen twice.

    Notes
    -----
    The test pairs each cell's input with other cells' outputs at the same times. With under five
    cells it shifts the output in time instead. A single cell cannot show a time course: only a
    straight trend is taken out, and a stimulus can pose as coupling.

    Examples
    --------
    >>> run = infodyn.simulate({"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}, 50, cells=100, seed=1)
    >>> states = run.at(range(50))
    >>> found = infodyn.coupling(infodyn.Traces(states % 2, states // 2))
    >>> found.best_delay, found.p_value < 0.05
    (1.0, True)
    """
    from infodyn.traces.correlation.estimate import estimate_coupling  # SciPy is slow to import.

    prepared(traces, scale_cells=False)  # Only for its refusals: outliers do no harm to ranks.
    return estimate_coupling(traces, as_whole_number("seed", seed, 0))
