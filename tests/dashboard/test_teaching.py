"""The teacher's guide: its answers are the library's, and its plan fits the lessons."""

import re
from itertools import pairwise
from urllib.parse import parse_qsl

import numpy as np
import pytest

import infodyn
from tests.support.manual import DOCS
from tests.support.scenes import LESSONS

GUIDE = (DOCS / "teaching.md").read_text("utf-8")
EXERCISES = re.findall(r"^### \d+\. (.*?)\n(.*?)(?=^#|\Z)", GUIDE, re.MULTILINE | re.DOTALL)


def guessing(rates, tau):
    joint = infodyn.joint_distribution(rates, tau / infodyn.relaxation_rate(rates))
    return [joint.trace(), infodyn.rescaled_information(rates, tau)]


def waiting(rates, _):
    peak = infodyn.peak_delay(rates)
    return [peak, infodyn.information(rates, peak), infodyn.information(rates, 0)]


def slow_motion(rates, tau):
    both = [rates.to_array(), rates.to_array() / 2]
    return [*infodyn.relaxation_rate(both), *infodyn.rescaled_information(both, tau)]


def feedback(rates, tau):
    without, with_feedback = (infodyn.hull(model).at(tau) for model in "BC")
    gain = with_feedback.bits / without.bits
    t = tau / infodyn.relaxation_rate(with_feedback.rates)
    twin = infodyn.information(infodyn.open_loop(with_feedback.rates), t)
    return [without.bits, with_feedback.bits, gain, with_feedback.rates.u_m, t, twin]


def dead_end(rates, tau):
    joint = infodyn.joint_distribution(rates, tau, [0.5, 0, 0, 0.5])
    return [2 * joint[0, 0], infodyn.rescaled_information(rates, tau, [0.5, 0, 0, 0.5])]


def fuel(rates, tau):
    current, rate = infodyn.ring_current(rates), infodyn.relaxation_rate(rates)
    cost = infodyn.dissipation(rates)
    return [current, rate, cost * rate / current, cost]


def best_gene(tau):
    gene = infodyn.ReactionNetwork.from_circuit(infodyn.hull("C").at(tau).rates)
    return gene, tau / gene.relaxation_rate


def lifetimes(_, tau):
    gene, t = best_gene(tau)
    return [gene.with_product("n", "x", 10, one).information(t, "n") for one in (0.1, 10, 0.76)]


def relay_race(_, tau):
    (network, t), names = best_gene(tau), ["x", *(f"y{at}" for at in range(6))]
    for leader, name in pairwise(names):
        network = network.with_relay(name, leader, 1)
    bits = np.array([network.information(t * np.arange(31) / 10, name) for name in names])
    assert bits.max(axis=1).argmax() == 0
    return [*bits[:, 10::10].argmax(axis=0), *bits[:, 10::10].max(axis=0)]


SOLUTIONS = {
    "Guessing": guessing,
    "Waiting": waiting,
    "Slow motion": slow_motion,
    "What feedback buys": feedback,
    "A dead end": dead_end,
    "The fuel bill": fuel,
    "How long should a molecule live?": lifetimes,
    "A relay race": relay_race,
}


@pytest.mark.parametrize("title", SOLUTIONS)
def test_the_answers_are_the_librarys(title):
    assert [name for name, _ in EXERCISES] == list(SOLUTIONS)
    text = dict(EXERCISES)[title]
    link = dict(parse_qsl(re.search(r"`\?(.*?)`", text)[1]))
    rates = infodyn.Rates(**{name: float(value) for name, value in link.items() if "_" in name})
    printed = re.findall(r"\*\*([\d.]+)\*\*", text)
    for shown, value in zip(printed, SOLUTIONS[title](rates, float(link["tau"])), strict=True):
        assert shown == f"{value:.{len(shown.partition('.')[2])}f}"


def test_the_plan_fills_fifty_minutes_with_steps_that_exist():
    spans = np.array(re.findall(r"^\| (\d+)–(\d+) ", GUIDE, re.MULTILINE), dtype=int)
    assert [0, *spans[:, 1]] == [*spans[:, 0], 50]
    links = re.findall(r"\?lesson=([\w-]+)(?:&step=(\d+))?", GUIDE)
    assert {name for name, _ in links} == set(LESSONS)
    assert all(int(step or 1) <= len(LESSONS[name]["steps"]) for name, step in links)
