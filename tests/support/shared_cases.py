"""Cases for what is written in both Python and JavaScript, against which both are tested."""

import json
from pathlib import Path

import infodyn
from infodyn.dashboard.lessons.scene import Scene

# By kind: what a person types and what it means, or null where it is refused.
TYPED = json.loads(Path(__file__).with_name("typed_text.json").read_text("utf-8"))

# λ = 0.2 and t* = 0.6385, and the ring is one-way.
ACTIVATOR = Scene(
    "A", 0.5, infodyn.Rates(u_m=0.1, u_p=0.1, d_m=0.1, d_p=0.1, r_m=1, r_p=1), "stationary"
)
FROZEN = Scene("C~", 1, infodyn.Rates(r_m=1, r_p=1), (0.25, 0.25, 0.25, 0.25))
BALANCED = Scene("C", 1, infodyn.Rates.from_array([2.5] * 8), "stationary")
OPTIMAL = Scene("C", 1, infodyn.hull("C").at(1).rates, "stationary")

# A circuit, one line of a lesson's goal, and whether the circuit meets it.
GOALS = [
    (ACTIVATOR, "lambda", "at least 0.2", True),
    (ACTIVATOR, "lambda", "at most 0.2", True),
    (ACTIVATOR, "lambda", "at least 0.2000000001", True),
    (ACTIVATOR, "lambda", "at least 0.200000001", False),
    (ACTIVATOR, "u_m", "at most 0.09999999995", True),
    (ACTIVATOR, "u_m", "at most 0.0999999995", False),
    (ACTIVATOR, "s_m", "at most 0", True),
    (ACTIVATOR, "r_m", "at least 2.5", False),
    (ACTIVATOR, "peak_t", "at least 0.638", True),
    (ACTIVATOR, "peak_t", "at least 0.639", False),
    (ACTIVATOR, "peak_bits", "at most 0.4", False),
    (ACTIVATOR, "bits", "at least 0.3", True),
    (ACTIVATOR, "share", "at least 100%", False),
    (ACTIVATOR, "dissipation", "at most 1000", False),
    (ACTIVATOR, "topology", "activator", True),
    (ACTIVATOR, "absorbing", "yes", False),
    (OPTIMAL, "share", "at least 100%", True),
    (OPTIMAL, "share", "at most 100%", True),
    (BALANCED, "dissipation", "at most 0", True),
    (BALANCED, "bits", "at most 0", True),
    (BALANCED, "lambda", "at least 5", True),
    (FROZEN, "absorbing", "yes", True),
    (FROZEN, "lambda", "at least 0", False),
    (FROZEN, "bits", "at most 1", False),
    (FROZEN, "peak_t", "at least 0", False),
]

# Rates, and the letters of the models that allow them.
FITS = [
    (ACTIVATOR.rates, "ABC"),
    (infodyn.Rates(), "ABC"),
    (BALANCED.rates, "BC"),
    (infodyn.Rates(r_m=1, r_p=1, s_m=5e-324), "BC"),
    (infodyn.Rates(u_m=0.3, u_p=0.1 + 0.2), "C"),
    (OPTIMAL.rates, "C"),
]

# A model, a start, and the model whose hull the circuit is compared with.
REFERENCES = [
    ("B", "stationary", "B"),
    ("B", "best", "B~"),
    ("A", (0.5, 0, 0, 0.5), "A~"),
    ("C~", "stationary", "C~"),
    ("C~", "best", "C~"),
]
