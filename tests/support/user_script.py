"""A user's script. test_installed.py has mypy check it against the installed wheel, and runs it."""

from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import infodyn

Array = NDArray[np.float64]

rates = infodyn.Rates(u_m=0.25, d_p=0.25, r_m=2.5, r_p=2.5)
assert_type(infodyn.information(rates, 1), float)
assert_type(infodyn.information({"u_m": 1, "r_p": 2}, 0.5, p0=[0.5, 0, 0, 0.5]), float)
assert_type(infodyn.information(rates, [0, 1, 10]), Array)
assert_type(infodyn.information(rates, np.linspace(0, 10)), Array)
assert_type(infodyn.information([rates, rates], 1), float | Array)
assert_type(infodyn.rescaled_information(rates, 0.5, infodyn.best_start(rates, 0.5)), float)
assert_type(infodyn.rescaled_information(np.ones((5, 1, 8)), np.arange(3)), Array)
assert_type(infodyn.peak_delay(rates, infodyn.stationary(rates)), float)
assert_type(infodyn.relaxation_rate(rates), float)
assert_type(infodyn.relaxation_rate(np.ones((5, 8))), float | Array)
assert_type(infodyn.dissipation(rates) + infodyn.ring_current(rates), float)
assert_type(infodyn.propagator(rates, 1), Array)
assert_type(infodyn.topology(rates), infodyn.Topology)

best = assert_type(infodyn.optimize("A~", 1, max_rate=2.5), infodyn.Optimum)
assert_type(infodyn.rescaled_information(best.rates, best.tau, best.p0), float)
optima = assert_type(infodyn.hull("C"), infodyn.Hull)
assert_type(optima.at(1), infodyn.Optimum | None)
assert_type(optima.bits, Array)
run = assert_type(infodyn.simulate(rates, 5, seed=np.random.default_rng(1)), infodyn.Trajectories)
print(run.to_table()["time"].max())
