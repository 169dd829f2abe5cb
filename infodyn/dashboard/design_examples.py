"""The example questions of the Design view, and their precomputed answers for the single file.

A server solves an example like any other problem. `make examples` rebuilds the answers.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple

from infodyn.circuit.network import RATE_NAMES
from infodyn.dashboard.presets import PRESETS
from infodyn.optima.constraints import Constraints
from infodyn.optima.optimization import solve_all

ANSWERS_PATH = Path(__file__).with_suffix(".json")
# The points of the curves, in the order in which the page asks for them: coarse to fine.
CURVE_DELAYS = (
    *(1, 0.1, 3, 0.5, 10, 2, 0.01, 0.3, 5, 1.5),
    *(0.7, 7, 0.2, 0.4, 0.85, 1.25, 2.5, 4, 0.05, 0.6),
)
CURVE_BUDGETS = (1, 10, 0.1, 100, 0.01, 3, 0.3, 30, 0.03, 0.6, 1.8, 5.5)


class Example(NamedTuple):
    """A question, and the model and constraint that pose it. `floor` is a share of the ceiling."""

    question: str
    model: str
    floor: float = 0
    input_prior: float | None = None
    max_dissipation: float | None = None


EXAMPLES = (
    Example("What if every step leaks?", "C", floor=0.02),
    Example("What if fuel is scarce?", "C", max_dissipation=1),
    Example("What if the signal is rare?", "C~", input_prior=0.1),
)
EXAMPLE_TAU = PRESETS[0].tau


def example_problems() -> list[dict[str, Any]]:
    """Return every point that the examples draw, with keys in the order of `design/problem.mjs`."""
    problems = []
    for example in EXAMPLES:
        bounds = {name: [example.floor, 1] for name in RATE_NAMES} if example.floor else None
        own = example.input_prior, example.max_dissipation
        points = [(example.model, tau, bounds, *own) for tau in CURVE_DELAYS]
        points += [
            (model, EXAMPLE_TAU, bounds, None, budget) for model in "CB" for budget in CURVE_BUDGETS
        ]
        for point in points:
            keys = ("model", "tau", "bounds", "input_prior", "max_dissipation")
            problem = {key: one for key, one in zip(keys, point, strict=True) if one is not None}
            if problem not in problems:
                problems.append(problem)
    return problems


def load_answers() -> list[dict[str, Any]]:
    """Return each problem of `example_problems` with its optimum."""
    answers: list[dict[str, Any]] = json.loads(ANSWERS_PATH.read_text("utf-8"))
    return answers


def regenerate() -> None:
    """Solve every problem, and write the answers one to a line."""
    problems = example_problems()
    requests = [
        (model, tau, Constraints.from_dict(dict(rest)))
        for (_, model), (_, tau), *rest in (problem.items() for problem in problems)
    ]
    kept = ("model", "tau", "bits", "rates", "p0", "note")
    lines = [
        json.dumps({"problem": problem, "optimum": {key: best.to_dict()[key] for key in kept}})
        for problem, best in zip(problems, solve_all(requests), strict=True)
    ]
    ANSWERS_PATH.write_text("[\n" + ",\n".join(lines) + "\n]\n", "utf-8")


if __name__ == "__main__":
    regenerate()
