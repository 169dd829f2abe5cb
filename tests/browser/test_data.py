"""The Data view: from a dropped table to Explore and to downloads."""

import csv
import io

import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.data.jobs import example_csv
from tests.support.data_view import choose, drop, wait_for
from tests.support.downloads import downloaded, figure, words
from tests.support.layouts import FAULTS
from tests.support.page_checks import grave_violations
from tools.simulated_traces import NUISANCES, linked

NAME = "=<img src=x>GFP"
ROWS = example_csv().splitlines()[2:3002]
# Cells 1 to 10 twice, in two dishes.
TABLE = f"dish,cell,time (min),{NAME},RFP\n" + "".join(
    f"{'ab'[at // 1500]},{at % 1500 // 150},{row.split(',', 1)[1]}\n" for at, row in enumerate(ROWS)
)


def saved(app, button):
    with app.page.expect_download() as download:
        app(button).click()
    return download.value.path()


def test_a_dropped_table_goes_all_the_way(app, tmp_path):
    app.expected_errors = ("status of 400",)
    app.open()
    drop(app, "run.csv", TABLE)
    expect(app("#data-verdict")).to_contain_text("Rows 2 and 1502 both have")
    expect(app("#data-fit")).to_be_hidden()
    app("#data-answers button").get_by_text("'dish' tells the cells apart").click()
    expect(app("#data-size")).to_contain_text("20 cells of 150 frames, 3,000 in all, 2 min apart.")
    roles = ["row", "cell", "cell", "time", "input", "output"]
    expect(app("#data-rows thead th")).to_have_text(roles)
    expect(app("#data-headline")).to_contain_text("Within cells, RFP rises with")
    expect(app("#data-fit")).to_be_focused()
    measured = saved(app, "#data-csv").read_text("utf-8-sig")
    assert ("file,run.csv" in measured, "\ncorrelation,0." in measured) == (True, True)
    choose(app, "condition", "dish")
    choose(app, "value", "b")
    expect(app("#data-notes")).to_contain_text("'dish' is not 'b'")
    wait_for(app, "measured")
    app.click("#data-fit")
    wait_for(app, "done")

    # Nothing that is refused, and nothing that changes nothing, loses the fit.
    for name, text, trouble in [
        ("empty.csv", "", "The file is empty."),
        ("run.csv", TABLE, "open already"),
    ]:
        drop(app, name, text)
        expect(app("#data-trouble")).to_contain_text(trouble)
    app('[data-field="tau"] input').fill("1.00")
    app('[data-field="tau"] input').press("Enter")
    expect(app('[data-field="value"]')).to_contain_text("b")
    assert app.page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    (tmp_path / "run.csv").write_text(TABLE)
    found = infodyn.fit(
        infodyn.read_traces(tmp_path / "run.csv", input=4, output=5, where={1: "b"})
    )
    expect(app("#data-fit-headline")).to_contain_text(f"{found.share.value:.0%}")
    assert app.trace("data-information", "measured")["y"] == pytest.approx(found.measured.bits)
    assert app("#view-data img").count() == 0
    assert "RFP" in words(app, "data-traces")
    drawn = csv.DictReader(io.StringIO(figure(app, "data-network", "CSV").decode("utf-8-sig")))
    assert {row["name"]: float(row["value"]) for row in drawn} == pytest.approx(
        found.rates.to_dict(), rel=1e-3, abs=1e-6
    )
    assert b'class="legend"' not in figure(app, "data-network", "SVG")

    table = csv.DictReader(io.StringIO(saved(app, "#data-csv").read_text("utf-8-sig")))
    rows = {row["quantity"]: row for row in table}
    assert rows["input"]["value"] == f"'{NAME}"
    assert float(rows["r_p"]["high"]) == pytest.approx(found.intervals["r_p"][1], rel=1e-3)
    report, requests = app.page.context.new_page(), []
    report.route("**/*", lambda route: (requests.append(route.request.url), route.abort()))
    report.set_content(saved(app, "#data-report").read_text("utf-8"))
    expect(report.locator(".js-plotly-plot")).to_have_count(6)
    assert (NAME in report.inner_text("main"), report.locator("img").count(), requests) == (
        True,
        0,
        [],
    )
    report.close()

    app.click("#data-open")
    assert (app.bits, app.link["unit"]) == (pytest.approx(found.bits.value, rel=1e-3), "min")
    expect(app("#motif")).to_contain_text("RFP")
    assert "RFP" not in app.page.url


def test_the_example_is_labelled_accessible_and_fits_a_phone(phone):
    phone.open("?view=data&theme=dark")
    wait_for(phone, "waiting")
    phone.click("#data-example")
    wait_for(phone, "done")
    expect(phone("#data-name")).to_contain_text("simulated")
    assert phone("#view-data .panel:visible").count() == 9
    assert phone.page.evaluate("document.body.scrollWidth") == 390
    assert grave_violations(phone) == []


def test_work_can_be_stopped_and_a_failed_fit_folds_away(app):
    wait_for(app.open("?view=data"), "waiting")
    z, x = NUISANCES["bleaching"](linked(12, 60, 0.6, 2, np.random.default_rng(0)), None)
    rows = (f"{c % 2},{c},{f},{z[c, f]},{x[c, f]}\n" for c in range(12) for f in range(60))
    drop(app, "graded.csv", f"dose,cell,t,z,x\n{''.join(rows)}")
    wait_for(app, "measured")
    choose(app, "by", "dose")
    expect(app("#data-verdict")).to_contain_text("no evidence that the 2 conditions differ")
    app('[data-field="start"] input').fill("10")
    app('[data-field="start"] input').press("Enter")
    expect(app("#data-size")).to_contain_text("12 cells of 50 frames")
    wait_for(app, "measured")
    app.expected_errors = ("429",)
    busy = {"status": 429, "headers": {"Retry-After": "1"}, "json": {"error": "Busy", "place": 7}}
    app.page.route("**/_data/fit", lambda route: route.fulfill(**busy))
    app("#data-fit").press("Enter")
    expect(app("#data-work-text")).to_have_text("Waiting: number 7 in line…")
    expect(app("#data-stop")).to_be_focused()
    app("#data-stop").press("Enter")
    expect(app("#data-trouble")).to_contain_text("Stopped.")
    expect(app("#data-fit")).to_be_focused()

    app.page.unroute("**/_data/fit")
    app("#data-progress").evaluate("""bar => new MutationObserver(
      () => bar.value && (window.shares ??= []).push(bar.value)
    ).observe(bar, {attributes: true})""")
    app("#data-fit").press("Enter")
    expect(app("#data-fit-headline")).to_contain_text("does not suit", timeout=60_000)
    shares = app.page.evaluate("shares")
    assert shares == sorted(shares)
    expect(app("#data-trouble")).to_be_hidden()
    expect(app("#data-warnings li")).to_have_count(2)
    for hidden in ("#data-open", "#panel-data-hull"):
        expect(app(hidden)).to_be_hidden()
    app.click("#data-unfold")
    expect(app("#panel-data-rates")).to_contain_text("z turns on while x is off")


def test_named_groups_are_offered_and_labels_stay_as_typed(app):
    wait_for(app.open("?view=data"), "waiting")
    table = (FAULTS / "conditions-cells-in-order.csv").read_text()
    drop(app, "run.csv", table.replace("mock", "<1 µM").replace("drug", "%{y} & co"))
    app.page.get_by_role("button", name="Compare by treatment").click()
    expect(app("#plot-data-conditions .legendtext")).to_have_text(["%{y} & co", "<1 µM"])
    drawn = csv.DictReader(io.StringIO(figure(app, "data-conditions", "CSV").decode("utf-8-sig")))
    assert {"<1 µM", "%{y} & co"} <= {row["series"] for row in drawn}
    assert "Compared by “treatment”" in " ".join(
        figure(app, "data-conditions", "SVG").decode().split()
    )


def test_cells_downloads_its_run_as_a_table(app):
    app.open("?view=cells&cells=40&unit=min")
    for noise in (0, 0.3):
        app("#cells-table summary").click()
        app.type("cells-noise", str(noise))
        app("#cells-table summary").click()
        traces = infodyn.read_traces(downloaded(app, "#cells-table", "Download CSV"))
        assert (traces.cells, traces.frames, traces.unit) == (40, 4040, "min")
        if noise == 0:
            states = traces.readings
    assert (traces.readings - states).std() == pytest.approx(0.3, rel=0.05)
    first_on = int(states[0, traces.time == 0].sum())
    expect(app("#dish-size-1")).to_have_text(f"{first_on} cells")
