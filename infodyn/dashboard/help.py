"""The welcome strip, the Help view, and the glossary of the page's tooltips."""

from collections.abc import Mapping

from dash.development.base_component import Component

from infodyn.dashboard.components import button, el
from infodyn.optima.models import MODELS
from infodyn.version import __version__

TERMS = {
    "mutual information": "How much seeing the output shrinks your doubt about the input, "
    "on average. It is counted in bits.",
    "λ": "The relaxation rate: how fast the circuit forgets where it started. "
    "Its memory lasts about 1/λ, one relaxation time.",
    "τ": "The delay between reading the input and reading the output, counted in relaxation "
    "times: τ = λt. A circuit cannot win just by being slow.",
    "p₀": "The start: the chances of the four states (x, z) at time 0, when the input is read. "
    "They sum to 1, and say how much there is to know about z.",
    "ceiling": "The fastest rate allowed. The sliders end there, and no optimum has a faster rate.",
    "hull": "The most information that any circuit of a model is known to carry, at each delay. "
    "Each of its points may belong to a different circuit.",
    "bit": "The unit of information. At 1 bit the output settles a fifty-fifty question about "
    "the input; at 0 it is no better than a guess.",
    "t*": "The most informative delay. The output needs time to respond, but the longer you "
    "wait, the more the circuit forgets.",
    "dissipation": "The entropy that the stationary circuit produces by turning round its ring, in "
    "nats per relaxation time. It is 0 at equilibrium, and infinite if the ring can never run "
    "backward. Any other start costs more or less than this at first; Landscape shows how much.",
}

_INTRODUCTION = (
    "An input gene z switches on and off at random, and an output gene x tries to follow it. "
    "This page shows their mutual information: how much x, read after a delay, tells about z."
)
_PAPER = "Time-dependent information transmission in a model regulatory circuit"
_ARXIV = "1302.4772"

_CIRCUIT_TERMS = {
    "circuit": "The two genes and their eight rates. A rate says how often one switch happens, "
    "per unit of time.",
    "start": "The chances p₀ of the four states at the moment when the input is read. A "
    "stationary start is that of a circuit which has been running for ever. The best start "
    "carries most at this delay, and the worst least, with z on in half of the cells.",
    "model": "A family of circuits. "
    + " ".join(f"{model.label}: {model.description}." for model in MODELS.values()),
}
_FORMULAS = {
    "The circuit": (
        "dp/dt = −L p",
        "p holds the chances of the four states (x, z). Tick Matrix in Explore to see the "
        "generator L.",
    ),
    "Joint law": (
        "p(x′, z) = P(output x′ at time t, and input z at time 0)",
        "It follows from the start and from the solution p(t) = exp(−tL) p₀.",
    ),
    "Entropy": (
        "H(z) = −Σ p(z) log₂ p(z)",
        "Your doubt about z, in bits. It is 1 at even odds, and 0 if z is certain.",
    ),
    "What is left": (
        "H(z | x′) = −Σ p(x′, z) log₂ p(z | x′)",
        "The doubt that remains once you have read x′, on average.",
    ),
    "Information": (
        "I(t) = H(z) − H(z | x′) = Σ p(x′, z) log₂[p(x′, z) / (p(x′) p(z))]",
        "The mutual information. Each sum runs over all values of the genes in it.",
    ),
    "The headline": (
        "I(t) at t = τ/λ",
        "L has the eigenvalue 0, and λ is the smallest real part among the other three. At the "
        "same τ, a circuit with a larger λ is read earlier.",
    ),
}
_KEYS = {
    "Tab": "Go to the next control, or to a dotted term, which then explains itself.",
    "Arrow keys": "Move a slider by one stop, or change a choice.",
    "Home, End": "Move a slider to its ends.",
    "Enter": "Accept a typed number, such as 0.25, 1/4, a rate of 2.5/min or a delay of 20 min.",
    "Esc": "Drop a typed number, or close a menu.",
    "Ctrl+Z": "Undo; with Shift, redo. On a Mac, use Cmd.",
    "Back": "The browser’s Back returns to the last view or lesson step.",
}


def welcome_strip() -> Component:
    """Build the strip that the page shows to a first visitor."""
    return el(
        "section.welcome",
        el("p.rich", _INTRODUCTION),
        el(
            "div.welcome-actions",
            button("welcome-lesson", "Start lesson 1", "primary"),
            button("welcome-help", "Help"),
            button("welcome-close", "×", "close", aria_label="Close the welcome"),
        ),
        id="welcome",
        hidden=True,
        aria_label="Welcome",
    )


def help_view(purposes: Mapping[str, str]) -> Component:
    """Build the view; `purposes` says what each view is for, by its title."""
    return el(
        "div.help",
        _model(),
        _card("The formulas", _formulas(), style="wide"),
        _card("The views", _definitions(purposes)),
        _card("Keys", _definitions(_KEYS)),
        _card("Terms", _definitions(_CIRCUIT_TERMS | TERMS), style="wide"),
        _card("The paper", *_about(), style="wide"),
    )


def _card(title: str, *body: Component, style: str = "narrow") -> Component:
    return el(f"section.help-card.{style}", el("h2", title), *body)


def _definitions(meanings: Mapping[str, str]) -> Component:
    rows = (el("div", el("dt", name), el("dd.rich", text)) for name, text in meanings.items())
    return el("dl", *rows)


def _formulas() -> Component:
    rows = (
        el("div", el("dt", name), el("dd", el("p.formula.rich", formula), el("p.rich", meaning)))
        for name, (formula, meaning) in _FORMULAS.items()
    )
    return el("dl", *rows, id="help-formulas")


def _model() -> Component:
    timeline = el(
        "div",
        id="help-timeline",
        role="img",
        aria_label="The input switches on and off. The output does the same a little later.",
    )
    parts = (
        (timeline, "Read z now, wait, then read x. Can you tell from x what z was?"),
        (
            el("div", id="help-network"),
            "The pair hops between four states. Drag an arrow or its slider to set its rate.",
        ),
    )
    figures = (el("figure", picture, el("figcaption.rich", text)) for picture, text in parts)
    lead = el("p.rich", _INTRODUCTION), button("help-lesson", "Start lesson 1", "primary")
    return _card(
        "The model", el("div.help-lead", *lead), el("div.help-picture", *figures), style="wide"
    )


def _about() -> tuple[Component, ...]:
    link = el(
        "a",
        f"arXiv:{_ARXIV}",
        href=f"https://arxiv.org/abs/{_ARXIV}",
        target="_blank",
        rel="noopener noreferrer",
    )
    authors = "The model is that of Mancini, Wiggins, Marsili and Walczak, "
    return (
        el("p", authors, el("cite", _PAPER), " (", link, ")."),
        el("p.hint", f"This is infodyn {__version__}, under the MIT licence.", id="version"),
    )
