"""The shipped lessons say what the library computes."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import infodyn
from infodyn.dashboard.data.jobs import HIDDEN_RATES, example_csv
from infodyn.dashboard.lessons.loader import SHIPPED, TEXTS
from infodyn.dashboard.lessons.scene import PANELS
from infodyn.tables.formats.files import open_file
from infodyn.tables.limits import Limits
from infodyn.tables.pipeline import read_sources
from infodyn.tables.plan import Plan
from tests.support.scenes import LESSONS, Circuit
from tests.support.stock_page import VIEWS


def same(one, other):
    return one == pytest.approx(other, rel=1e-6)


def share(circuit):
    return circuit.bits / infodyn.hull(circuit.model).at(circuit.tau).bits


def oscillates(rates):
    return bool(np.abs(infodyn.spectrum(rates).imag).max() > 1e-4)


def absorbs(circuit):
    return bool((np.diag(infodyn.generator(circuit.rates)) == 0).any())


def peaks_later(circuit):
    return 0 < infodyn.peak_delay(circuit.rates, circuit.p0) < np.inf


def on_the_edge(circuit):
    def scaled(factor):
        rates = circuit.rates
        return replace(rates, u_m=factor * rates.u_m, d_p=factor * rates.d_p)

    return oscillates(scaled(1.01)) and not oscillates(scaled(0.99))


def only_negative_feedback_helps(before, after):
    positive = [replace(before.rates, u_m=rate, d_p=rate) for rate in (0.001, 0.02, 0.1, 0.19)]
    return (
        infodyn.topology(after.rates).feedback == "repression"
        and after.bits > before.bits > infodyn.rescaled_information(positive, before.tau).max()
    )


def beats_other_starts(circuit):
    others = [[0, 0, 0, 1], [0.25] * 4]
    return circuit.bits > infodyn.rescaled_information(circuit.rates, circuit.tau, others).max()


def cost_ratio(before, after):
    return infodyn.dissipation(after.rates) / infodyn.dissipation(before.rates)


@cache
def example():
    source = open_file("", example_csv().encode(), Limits())
    return infodyn.fit(read_sources([source], Plan("GFP", "RFP")))


def share_misread():
    findings = example()._findings
    is_above = example()._sorted.readings[0] > findings.levels[0].threshold
    return (is_above != (findings.probability_on(0) > 0.5)).mean()


def counted_input_rates_are_too_high():
    return (example()._findings.counted_rates[:4] > 2 * HIDDEN_RATES.to_array()[:4]).all()


def feedback_is_found():
    return example().adequate and example().motif == "push-pull"


# The right answer to each prediction, and what must hold of the circuits before and after it.
TRUTHS = {
    ("bit", 1): ("Nothing", lambda a, b: a.bits > 0.95 and b.bits < 1e-20),
    ("bit", 2): ("About half", lambda a, b: 0.45 < b.bits < 0.6),
    ("bit", 3): ("A little later", lambda a, b: peaks_later(a) and b.bits > a.bits),
    ("bit", 4): ("Alike", lambda a, b: b.bits < 0.01 < a.bits),
    ("relaxation", 1): ("Nearly a whole bit", lambda a, b: a.at(5) < 0.2 and b.at(5) > 0.95),
    ("relaxation", 2): ("It climbs to one bit and stays", lambda a, b: same(b.at(1e6), 1)),
    ("relaxation", 3): ("It stays the same", lambda a, b: same(a.bits, b.bits)),
    ("relaxation", 4): ("It falls", lambda a, b: b.bits < a.bits),
    ("hull", 1): ("It gets less than half", lambda a, b: same(share(a), 1) and share(b) < 0.5),
    ("hull", 2): ("Faster", lambda a, b: b.rates.u_m > a.rates.u_m),
    ("hull", 3): ("On top of each other", lambda a, b: same(*infodyn.spectrum(b.rates)[1:3])),
    ("feedback", 1): ("Negative: x pushes z back", only_negative_feedback_helps),
    ("feedback", 2): (
        "Always the same way round",
        lambda a, b: ((infodyn.generator(b.rates) < 0).sum(axis=0) == 1).all(),
    ),
    ("feedback", 3): (
        "Two of them leave it",
        lambda a, b: oscillates(b.rates) and not oscillates(a.rates) and b.bits < a.bits,
    ),
    ("feedback", 4): ("Just where oscillation begins", lambda a, b: on_the_edge(b)),
    ("one-shot", 1): ("Half in (−,−), half in (+,+)", lambda a, b: beats_other_starts(b)),
    ("one-shot", 2): ("It rises", lambda a, b: absorbs(b) and b.bits > a.bits),
    ("one-shot", 3): ("No, it fades to nothing", lambda a, b: absorbs(b) and b.at(50) < 1e-9),
    ("one-shot", 4): ("Yes", lambda a, b: absorbs(b) and b.bits > a.bits),
    ("cost", 1): ("Less than a tenth", lambda a, b: 0.9 < b.bits / a.bits < 1),
    ("cost", 2): ("It rises, but does not even double", lambda a, b: 1 < cost_ratio(a, b) < 2),
    ("cost", 3): (
        "Yes, some",
        lambda a, b: cost_ratio(a, b) == 0 and b.bits > 0.05 and not peaks_later(b),
    ),
    ("traces", 1): ("Several in a hundred", lambda a, b: 0.03 < share_misread() < 0.1),
    ("traces", 2): ("Too high", lambda a, b: counted_input_rates_are_too_high()),
    ("traces", 3): ("Within this model, yes", lambda a, b: feedback_is_found()),
}
PREDICTIONS = [
    (name, number) for name, lesson in LESSONS.items() for number in range(1, len(lesson["steps"]))
]


@pytest.mark.parametrize(("name", "number"), PREDICTIONS)
def test_the_marked_answer_is_what_the_library_finds(name, number):
    step = LESSONS[name]["steps"][number - 1]
    answer, holds = TRUTHS[name, number]
    assert step["predict"]["choices"][step["predict"]["answer"]] == answer
    assert holds(Circuit(step["scene"]), Circuit(step["reveal"]["scene"]))


def test_the_hidden_circuit_is_the_examples():
    assert Circuit(LESSONS["traces"]["steps"][-1]["scene"]).rates == HIDDEN_RATES


@pytest.mark.parametrize("name", SHIPPED)
def test_each_step_points_at_something_and_the_last_is_a_challenge(name):
    steps = LESSONS[name]["steps"]
    assert all(step["scene"]["watch"] for step in steps)
    assert steps[-1]["goal"]
    assert steps[-1]["hint"]


@pytest.mark.parametrize("path", sorted(TEXTS.glob("*")), ids=lambda path: path.name)
def test_no_number_is_typed_into_the_text(path):
    assert path.stem in SHIPPED
    untyped = r"\A---.*?---|```.*?```|\{\{.*?\}\}|\[arXiv.*?\)"
    prose = re.sub(untyped, "", path.read_text("utf-8"), flags=re.DOTALL)
    assert re.findall(r"\d+[.,]\d+|\d+ ?(?:%|bit)", prose) == []


@pytest.mark.parametrize("view", PANELS)
def test_the_panels_of_the_format_are_those_of_the_page(view):
    parts = VIEWS[view].build()._traverse()
    assert {getattr(part, "data-panel", None) for part in parts} - {None} == set(PANELS[view])
