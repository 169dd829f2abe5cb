"""The numbers and the sentences of the Molecules view."""

import json

import numpy as np
import pytest
from plotly.graph_objects import Figure

import infodyn
from infodyn.molecules import analysis, figures
from infodyn.theme import COLORS


def gene_of(rates, tau=1, p0=None, unit="none"):
    start = "stationary" if p0 is None else "custom"
    return analysis.read_gene({"rates": rates, "tau": tau, "start": start, "p0": p0, "unit": unit})


GENE = gene_of(infodyn.hull("C").at(1).rates)


def test_the_sentence_and_its_break_even():
    counts = analysis.analyze_counts(GENE, 10, 1)
    assert figures.headline(GENE, counts, 10, 1) == (
        "10 copies that live for 1 tell 0.520 bit; the gene itself tells 0.395. "
        "About 3 copies break even."
    )
    even = GENE.network.with_product("n", "x", counts.break_even, 1)
    assert even.information(GENE.t, "n") == pytest.approx(GENE.bits, abs=1e-3)
    assert "even 100 copies tell less" in figures.headline(
        GENE, analysis.analyze_counts(GENE, 1, 90), 1, 90
    )


def test_a_product_beats_the_gene_only_by_remembering():
    """The caption's cause: with no memory, no number of copies does."""
    assert analysis.analyze_counts(GENE, 100, 1e-4).bits == pytest.approx(GENE.bits, abs=1e-3)


def test_the_map_is_that_of_direct_solutions_and_the_costs_are_the_known_ones():
    found = analysis.analyze_map(GENE, "on")
    for row, column in [(0, 0), (9, 11), (24, 24)]:
        network = GENE.network.with_product(
            "n", "x", analysis.MAP_COPIES[column], found.lifetimes[row]
        )
        assert found.bits[row, column] == pytest.approx(network.information(GENE.t, "n"), abs=1e-8)
    assert found.best_lifetimes[[0, 12]] == pytest.approx([0.44, 0.76], abs=0.02)
    at_costs = np.interp(np.log([2, 5, 10]), np.log(found.costs), found.most_bits)
    assert at_costs == pytest.approx([0.326, 0.459, 0.520], abs=2e-3)


def test_counts_break_the_symmetry_of_the_best_start():
    best = infodyn.hull("C~").at(1)
    gene = gene_of(best.rates, p0=best.p0)
    maps = [analysis.analyze_map(gene, when) for when in ("on", "off")]
    at_three = [
        np.interp(np.log(3), np.log(analysis.MAP_COPIES), one.bits.max(axis=0)) for one in maps
    ]
    assert sorted(at_three) == pytest.approx([0.494, 0.673], abs=4e-3)
    word = "on" if at_three[0] > at_three[1] else "off"
    assert f"while x is {word} gains" in figures.cost_panel(gene, *maps, COLORS)[1]


def test_each_delay_has_its_best_number_of_relays():
    relays = analysis.analyze_relays(GENE, 1)
    assert relays.at_readout[:6] == pytest.approx(
        [0.395, 0.405, 0.287, 0.164, 0.085, 0.041], abs=1e-3
    )
    assert (np.diff(relays.bits.argmax(axis=0)[1:]) >= 0).all()
    assert "that is 1, with 0.405 bit" in figures.relays_panel(GENE, relays, COLORS)[1]


@pytest.mark.parametrize(
    "gene",
    [
        gene_of({"d_p": 0.1, "d_m": 0.1, "r_m": 1, "r_p": 1}),
        gene_of({"u_m": 1e-5, "d_p": 1e-5, "r_m": 1, "r_p": 1}, tau=10, unit="min"),
        gene_of(infodyn.Rates(u_m=1, d_p=1, r_m=1, r_p=1), tau=0.01, p0=[0.5, 0.5, 0, 0]),
    ],
)
def test_awkward_circuits_give_valid_figures_and_whole_sentences(gene):
    counts, found = analysis.analyze_counts(gene, 3, 1), analysis.analyze_map(gene, "on")
    panels = [
        figures.counts_panel(gene, counts, COLORS),
        figures.map_panel(gene, found),
        figures.cost_panel(gene, found, found, COLORS),
        figures.relays_panel(gene, analysis.analyze_relays(gene, 1), COLORS),
    ]
    assert "nan" not in json.dumps([panels, figures.headline(gene, counts, 3, 1)], allow_nan=False)
    assert all(Figure(figure).data and caption.endswith(".") for figure, caption in panels)
