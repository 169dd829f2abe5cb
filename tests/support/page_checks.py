"""Checks of the page that several views share: accessibility, text that fits, plot positions."""

from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

PIXEL = """(graph, [x, y]) => {
  const {xaxis, yaxis} = graph._fullLayout, {left, top} = graph.getBoundingClientRect();
  return [left + xaxis._offset + xaxis.d2p(x), top + yaxis._offset + yaxis.d2p(y)];
}"""

FIND_FAULTS = Path(__file__).with_name("text_faults.js").read_text("utf-8").rstrip(";\n")
PLOTS_FIT = """() => [...document.querySelectorAll(".js-plotly-plot")].every((plot) => {
  const drawn = plot.querySelector(".main-svg")?.getBoundingClientRect();
  const misfit = drawn && Math.abs(drawn.width - plot.offsetWidth);
  return !plot.offsetWidth || misfit + Math.abs(drawn.height - plot.offsetHeight) < 3;
})"""


def grave_violations(app, within=None):
    if not app.page.evaluate("'axe' in window"):
        app.page.evaluate(Axe().axe_script)
    # The whole report, with all that passed, takes seconds to leave the browser.
    found = app.page.evaluate(
        """async within =>
          (await axe.run(within ?? document, {resultTypes: ["violations"]})).violations""",
        within,
    )
    return [
        (rule["id"], node["target"], node["failureSummary"])
        for rule in found
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"]
    ]


def faults_at(app, width, height):
    app.page.set_viewport_size({"width": width, "height": height})
    app.settle().page.wait_for_function(PLOTS_FIT)
    return [f"{width} px: {fault}" for fault in app.settle().page.evaluate(FIND_FAULTS)]
