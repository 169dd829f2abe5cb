"""Sequential least squares programming (SLSQP; Kraft, 1988), by SciPy.

It minimizes a smooth loss f(x) subject to c(x) ≥ 0 and a box. The gradients are central
differences, (f(x + h·eᵢ) − f(x − h·eᵢ))/2h, shortened on the lower side at the box. A batch of
circuits costs little more than one, so each point is evaluated together with all its neighbours.
"""

from contextlib import suppress
from typing import Any

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search.local_phase.reduced_newton import LossAndConstraints, newton_step

# h. The error of a gradient is about h² from truncation plus 1e-16/h from rounding.
_DIFFERENCE = 1e-5
# SLSQP's first step is the gradient itself, so the loss is scaled to make that about this long.
# A longer step may leave the local maximum; a shorter one wastes evaluations.
_FIRST_STEP = 0.3
# A smaller derivative counts as this in that scaling, lest a flat start blow up rounding error.
_MIN_DERIVATIVE = 1e-3
# Newton steps stop after this many, or once one gains less than this. Each needs a Hessian.
_MAX_NEWTON_STEPS = 8
_NEGLIGIBLE_DECREASE = 1e-11


class _OutOfEvaluationsError(Exception):
    """A run has used up its evaluations."""


class Slsqp:
    """A minimization that can be continued. `point` stays in the box from `lowest` to `highest`."""

    def __init__(
        self, evaluate: LossAndConstraints, point: Floats, lowest: Floats, highest: Floats
    ) -> None:
        self._evaluate, self._lowest, self._highest = evaluate, lowest, highest
        self._cache: dict[bytes, tuple[Floats, Floats]] = {}
        self._evaluations_left = 1
        self.point = self._clipped(point)
        last_derivative = float(self._values_and_jacobian(self.point)[1][0, -1])
        self._loss_scale = _FIRST_STEP / max(abs(last_derivative), _MIN_DERIVATIVE)

    @property
    def visited(self) -> Floats:
        """The present point, then all that were tried."""
        return self._clipped(np.array([self.point, *map(np.frombuffer, self._cache)]))

    def run(self, tolerance: float, evaluations: int) -> bool:
        """Improve `point`, and tell whether it has converged."""
        from scipy.optimize import Bounds, minimize  # Slow to import, and seldom needed.

        def loss(point: Floats) -> float:
            return self._loss_scale * float(self._values_and_jacobian(point)[0][0])

        def gradient(point: Floats) -> Floats:
            self.point = self._clipped(point)  # SLSQP asks only where it has accepted a step.
            return np.asarray(self._loss_scale * self._values_and_jacobian(point)[1][0])

        self._evaluations_left = evaluations
        constraints: Any = {
            "type": "ineq",
            "fun": lambda point: self._values_and_jacobian(point)[0][1:],
            "jac": lambda point: self._values_and_jacobian(point)[1][1:],
        }
        with suppress(_OutOfEvaluationsError):
            result = minimize(
                loss,
                self.point,
                jac=gradient,
                method="SLSQP",
                bounds=Bounds(self._lowest, self._highest),
                constraints=constraints,
                options={"ftol": tolerance, "maxiter": evaluations},
            )
            self.point = self._clipped(result.x)
            return bool(result.success)
        return False

    def take_newton_steps(self) -> bool:
        """Improve `point` along the active constraints and bounds, and tell whether it moved."""
        start = self.point
        for _ in range(_MAX_NEWTON_STEPS):
            point, decrease = newton_step(self._evaluate, self.point, self._lowest, self._highest)
            if decrease < _NEGLIGIBLE_DECREASE:
                break
            self.point = point
        return self.point is not start

    def _clipped(self, points: Floats) -> Floats:
        return np.asarray(np.fmin(np.fmax(points, self._lowest), self._highest))

    def _values_and_jacobian(self, point: Floats) -> tuple[Floats, Floats]:
        """Return the loss followed by the constraints, and a row of derivatives for each."""
        key = point.tobytes()
        if key not in self._cache:
            if self._evaluations_left == 0:
                raise _OutOfEvaluationsError
            self._evaluations_left -= 1
            size, centre = len(point), self._clipped(point)
            down = np.minimum(_DIFFERENCE, centre - self._lowest)
            steps = np.vstack([np.zeros(size), _DIFFERENCE * np.eye(size), -np.diag(down)])
            values = self._evaluate(centre + steps)
            jacobian = (values[:, 1 : size + 1] - values[:, size + 1 :]) / (_DIFFERENCE + down)
            self._cache[key] = values[:, 0], jacobian
        return self._cache[key]
