"""The Molecules view in the page."""

import pytest
from playwright.sync_api import expect

import infodyn
from tests.support.downloads import table, words


def drawn(app):
    expect(app("#molecules-relays :is(.js-line, .annotation)").first).to_be_attached(timeout=60_000)
    expect(app("[data-stale], .dash-graph--pending")).to_have_count(0, timeout=60_000)
    return app


def test_it_follows_the_link_a_click_and_the_sliders(app):
    drawn(
        app.open("?view=molecules&model=C&tau=1&unit=min&molecules-copies=4&molecules-lifetime=2")
    )
    rates, tau, _ = app.circuit
    gene = infodyn.ReactionNetwork.from_circuit(rates)
    t = tau / gene.relaxation_rate
    network = gene.with_product("n", "x", 4, 2)
    sentence = f"4 copies that live for 2 min tell {network.information(t, 'n'):.3f} bit"
    expect(app("#molecules-sentence")).to_contain_text(sentence)
    on = network.joint_distribution(t, "n")[:, 1]
    assert app("#molecules-counts .js-plotly-plot").evaluate("it => it.data[1].y") == pytest.approx(
        on / on.sum()
    )
    assert "(min)" in words(app, "molecules-relays")
    assert sum(row["series"] == "bits" for row in table(app, "molecules-map")) == 25 * 25

    area = app("#molecules-map .nsewdrag")
    box = area.bounding_box()
    area.click(position={"x": box["width"] / 2, "y": box["height"] / 2}, force=True)
    expect(app("#molecules-sentence")).to_contain_text("10 copies that live for 1.08 min")
    app.page.wait_for_url("**molecules-lifetime=1.08*")
    for name in ("u_m", "d_p"):
        app.type(f"rate-{name}", "0")
    expect(app("#molecules-sentence")).to_contain_text("no λ")
    expect(drawn(app)("#molecules-map")).to_contain_text("No λ")


def test_the_tabs_fit_one_row_at_1280_pixels(app):
    app.page.set_viewport_size({"width": 1280, "height": 720})
    tabs = app.open()("#tabs a")
    assert len({tab.bounding_box()["y"] for tab in tabs.all()}) == 1
    assert tabs.all_inner_texts()[3:7] == ["Cells", "Landscape", "Molecules", "Data"]
