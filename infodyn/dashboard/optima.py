"""The Optima view: the results of the paper, drawn from the shipped hulls."""

from dataclasses import asdict
from typing import Any

from dash.development.base_component import Component

from infodyn.circuit import checked
from infodyn.circuit.relabelling import RATE_PERMUTATIONS, RELABELLING_NAMES, STATE_PERMUTATIONS
from infodyn.dashboard.components import SCALES, button, choices, el, panel, plot, slider
from infodyn.dashboard.controls import MODEL_LABELS
from infodyn.optima.hulls import shipped_hull
from infodyn.optima.models import MODELS
from infodyn.optima.regimes import RELATIVE_TOLERANCE, regimes, true_runs
from infodyn.paper.evidence import SAME_BITS
from infodyn.paper.symmetric_families import symmetric_hull

_SYMMETRIC_TITLES = {
    "B": "Model B: the paper’s simple activator",
    "C": "Model C: the paper’s symmetric push-pull",
}


def optima_view() -> Component:
    """Build the controls, and the chapters that scroll under them."""
    return el(
        "div.optima",
        _controls(),
        _chapter(
            "limits",
            "How much can a circuit remember?",
            "A model’s hull is the most that x is known to tell about z after each delay. "
            "Circuits are compared at equal τ, so one that relaxes faster is read at an earlier "
            "time t. Click any curve on this page to open its circuit in Explore.",
            panel("hulls", "The six hulls", plot("hulls")),
            panel("feedback-gain", "What feedback adds", plot("feedback-gain")),
            panel("start-gain", "What a free start adds", plot("start-gain")),
        ),
        _chapter(
            "course",
            "How the best circuit changes with the delay",
            "The optimum passes through regimes, numbered here and in the plots. "
            "A dashed border is a kink in the rates; a solid one is a jump to another circuit.",
            el("ol.regimes", id="regimes", aria_label="Regimes"),
            panel("best-rates", "Optimal rates", plot("best-rates")),
            panel("best-start", "Start p₀(x, z)", plot("best-start")),
            panel("best-spectrum", "Eigenvalues", plot("best-spectrum")),
        ),
        _chapter(
            "winner",
            "The best circuit at your delay",
            "Each delay has a winner, and the hull is the envelope of their curves. "
            "Swapping the names + and − of z or of x gives circuits that are exactly as good.",
            panel("envelope", "How the hull is built", plot("envelope")),
            panel(
                "relabellings",
                "The optimum and its relabellings",
                el("div.specimens", id="relabellings"),
            ),
        ),
        _chapter(
            "uneven",
            "Where an uneven circuit wins",
            "The paper’s optima treat + and − alike. In the shaded ranges our search finds uneven "
            "circuits that carry more. They are the best known; none is proved to be the maximum.",
            *(_comparison(model, title) for model, title in _SYMMETRIC_TITLES.items()),
        ),
    )


def optima_data() -> dict[str, Any]:
    """Return the regimes, relabellings and comparisons for the view's scripts."""
    flips = zip(RELABELLING_NAMES, RATE_PERMUTATIONS, STATE_PERMUTATIONS, strict=True)
    return {
        "sameWithin": RELATIVE_TOLERANCE,
        "regimes": {
            name: [asdict(regime) for regime in regimes(shipped_hull(name))] for name in MODELS
        },
        "relabellings": [
            {"name": name, "rates": rates.tolist(), "states": states.tolist()}
            for name, rates, states in flips
        ],
        "symmetric": {model: _symmetric_data(model) for model in _SYMMETRIC_TITLES},
        "openLoop": _open_loop_bits(),
    }


def _open_loop_bits() -> dict[str, list[float]]:
    """Return the bits of the open-loop twin of each optimum of C, at equal τ and at equal t."""
    optima = shipped_hull("C")
    twins = [checked.open_loop(rates) for rates in optima.rates]
    times = optima.tau / checked.relaxation_rate(optima.rates)
    return {
        "tau": checked.rescaled_information(twins, optima.tau).tolist(),
        "t": checked.information(twins, times).tolist(),
    }


def _symmetric_data(model: str) -> dict[str, Any]:
    optima = symmetric_hull(model)
    return {
        "bits": optima.bits.tolist(),
        "rates": optima.rates.tolist(),
        "beaten": true_runs(shipped_hull(model).bits > optima.bits * (1 + SAME_BITS)),
    }


def _controls() -> Component:
    return el(
        "div.optima-bar",
        el(
            "div.optima-model",
            choices("optima-model", "Model", MODEL_LABELS),
            el("span.hint", id="optima-description"),
        ),
        slider("optima-tau", "τ", "delay, in relaxation times", "delay-slider"),
        choices("optima-scale", "Scale", SCALES),
        button("optima-open", "Open in Explore", "primary"),
        role="group",
        aria_label="Model and delay",
    )


def _chapter(name: str, title: str, lead: str, *panels: Component) -> Component:
    return el(
        "section.chapter",
        el("h2.chapter-title", title),
        el("p.chapter-lead.rich", lead),
        el(f"div.chapter-panels.{name}", *panels, id=f"chapter-{name}"),
    )


def _comparison(model: str, title: str) -> Component:
    name = f"uneven-{model}"
    return panel(
        name,
        title,
        plot(name),
        el("div.ranges", id=f"ranges-{model}"),
        el("div.specimens", id=f"rivals-{model}"),
    )
