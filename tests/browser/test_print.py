"""Every view on paper."""

import pytest

from infodyn.theme import COLORS
from tests.support.pixels import differing, look, pixels

# A4 is the narrower sheet and Letter the shorter one; these are px within the margins.
PAGE = {"width": 703, "height": 965}
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
# Columns are broken by the same rules as pages, and unlike pages they can be measured.
AS_PAGES = "body { height: 100vh; columns: 100vw auto; column-fill: auto }"
FAULTS = """() => {
  const shown = (root, selector) => [...root.querySelectorAll(selector)].filter(
    (one) => one.getClientRects().length && getComputedStyle(one).visibility === "visible");
  const box = (element) => element.getBoundingClientRect();
  const within = (inner, outer) => {
    const [a, b] = [box(inner), box(outer)];
    return Math.max(b.left - a.left, a.right - b.right, b.top - a.top, a.bottom - b.bottom) < 2;
  };
  const faults = [];
  const cards = shown(document, ".panel, .controls, .readout, .lesson-cards > li");
  if (!cards.length) faults.push("nothing is shown");
  for (const card of cards) {
    const fault = (text) => faults.push(`${card.id || card.className}: ${text}`);
    if (card.getClientRects().length > 1 || box(card).bottom > innerHeight + 1) fault("cut");
    if (box(card).width > innerWidth) fault("too wide");
    for (const part of shown(card, "svg text, canvas, table, .caption, .choices, .number")) {
      if (!part.textContent && part.matches("text")) continue;
      const frame = part.closest(".legend")?.querySelector(".bg") ?? card;
      if (!within(part, frame)) fault(`${part.textContent || part.tagName} is cropped`);
      const { a, b } = part.getScreenCTM?.() ?? new DOMMatrix();
      const size = parseFloat(getComputedStyle(part).fontSize) * Math.hypot(a, b);
      if (part.closest(".plot") && size < 9) fault(`${part.textContent} is too small`);
    }
    for (const plot of shown(card, ".plot, .dish-glass")) {
      if (!shown(plot, "canvas, .scatterlayer .trace").length) fault("no picture");
    }
  }
  return faults;
}"""
SCROLLED = "[scrollY, ...[...document.querySelectorAll('.view')].map(view => view.scrollTop)]"


def lay_out_on_paper(app):
    """As a browser does, give the page "beforeprint" and then no chance to draw again."""
    app.page.evaluate("""() => {
      dispatchEvent(new Event("beforeprint"));
      Plotly.react = () => {};
    }""")
    app.page.emulate_media(media="print")
    app.page.set_viewport_size(PAGE)
    app.page.add_style_tag(content=AS_PAGES)


@pytest.mark.parametrize(
    ("query", "window"),
    [
        ("?hulls=all&pins=0.1,0,0,0.1,1,1,0,0", PHONE),
        ("?view=optima&model=C", PHONE),
        ("?view=design&panels=controls,readout,design-best,design-hull", LAPTOP),
        ("?view=lessons", LAPTOP),
        ("?lesson=bit&step=5&present=1", LAPTOP),
    ],
)
def test_every_panel_prints_whole_and_legibly(app, query, window):
    app.page.set_viewport_size(window)
    lay_out_on_paper(app.open(query))
    assert app.page.evaluate(FAULTS) == []


def test_the_dark_theme_prints_light(app):
    lay_out_on_paper(app.open("?view=cells&story=p53&theme=dark"))
    assert app.page.evaluate(FAULTS) == []
    ink = tuple(bytes.fromhex(COLORS["ink"][1:]))
    assert app("#title-cell").evaluate("title => getComputedStyle(title).color") == f"rgb{ink}"
    assert (look(app("#plot-estimate")).min(axis=-1) > 200).mean() > 0.8
    assert (look(app("#dish-1")) == tuple(bytes.fromhex(COLORS["output"][1:]))).all(axis=-1).any()


def test_printing_leaves_the_screen_as_it_was(app):
    app.open("?view=optima&theme=dark")
    app("#panel-envelope").scroll_into_view_if_needed()
    before = pixels(app.settle().page.screenshot()), app.page.evaluate(SCROLLED)
    app.page.pdf(format="A4")
    assert app(".print-copy").count() == app("#view-optima .plot").count()
    assert app.settle().page.evaluate(SCROLLED) == before[1]
    assert not differing(pixels(app.page.screenshot()), before[0]).any()
