"""Minimize a smooth loss under smooth conditions with SLSQP, a whole batch of points to a call."""

from contextlib import suppress
from typing import Any

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.ridge import Values, ridge_step

_DIFFERENCE = 1e-5
_FIRST_STEP = 0.3
_RIDGE_STEPS = 8


class _SpentError(Exception):
    """A run has used up its evaluations."""


class Descent:
    """A `point` on its way downhill, within the box from `lowest` to `highest`."""

    def __init__(self, values: Values, point: Floats, lowest: Floats, highest: Floats) -> None:
        self._values, self._lowest, self._highest = values, lowest, highest
        self._seen: dict[bytes, tuple[Floats, Floats]] = {}
        self._allowance = 1
        self.point = self._inside(point)
        # SLSQP's first step is the slope itself, so that should be of a modest size.
        self._weight = _FIRST_STEP / max(abs(float(self._linearized(self.point)[1][0, -1])), 1e-3)

    @property
    def visited(self) -> Floats:
        """The present point, then all that were tried."""
        return self._inside(np.array([self.point, *map(np.frombuffer, self._seen)]))

    def run(self, tolerance: float, evaluations: int) -> bool:
        """Move `point` downhill, and tell whether it has converged."""
        from scipy.optimize import Bounds, minimize  # Slow to import, and seldom needed.

        def loss(point: Floats) -> float:
            return self._weight * float(self._linearized(point)[0][0])

        def slope(point: Floats) -> Floats:
            self.point = self._inside(point)  # SLSQP asks only where it has accepted a step.
            return np.asarray(self._weight * self._linearized(point)[1][0])

        self._allowance = evaluations
        conditions: Any = {
            "type": "ineq",
            "fun": lambda point: self._linearized(point)[0][1:],
            "jac": lambda point: self._linearized(point)[1][1:],
        }
        with suppress(_SpentError):
            result = minimize(
                loss,
                self.point,
                jac=slope,
                method="SLSQP",
                bounds=Bounds(self._lowest, self._highest),
                constraints=conditions,
                options={"ftol": tolerance, "maxiter": evaluations},
            )
            self.point = self._inside(result.x)
            return bool(result.success)
        return False

    def follow_ridge(self) -> None:
        """Move `point` to the best place that keeps the same conditions and bounds active."""
        for _ in range(_RIDGE_STEPS):
            self.point, fall = ridge_step(self._values, self.point, self._lowest, self._highest)
            if fall < 1e-11:
                break

    def _inside(self, points: Floats) -> Floats:
        return np.asarray(np.fmin(np.fmax(points, self._lowest), self._highest))

    def _linearized(self, point: Floats) -> tuple[Floats, Floats]:
        """Return the rows at a point, and their slopes by central differences."""
        key = point.tobytes()
        if key not in self._seen:
            if self._allowance == 0:
                raise _SpentError
            self._allowance -= 1
            size, inside = len(point), self._inside(point)
            down = np.minimum(_DIFFERENCE, inside - self._lowest)
            steps = np.vstack([np.zeros(size), _DIFFERENCE * np.eye(size), -np.diag(down)])
            values = self._values(inside + steps)
            slopes = (values[:, 1 : size + 1] - values[:, size + 1 :]) / (_DIFFERENCE + down)
            self._seen[key] = values[:, 0], slopes
        return self._seen[key]
