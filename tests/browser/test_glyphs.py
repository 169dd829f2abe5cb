"""Symbols that many fonts lack."""

import re
import unicodedata

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.page_checks import PIXEL
from tests.support.pixels import differing, look

FONT_DEPENDENT = re.compile("[Ã\u0303𝓘↻↺ₘₚ]")
PAINTED_TEXT = """root => {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  let text = "";
  while (walker.nextNode()) {
    const { data, parentElement: parent } = walker.currentNode;
    if (parent.getClientRects().length && getComputedStyle(parent).fontSize !== "0px") text += data;
  }
  return text;
}"""
# For each tilde, its centre relative to that of the letter before it, in type sizes.
SVG_TILDES = """texts => texts.flatMap(text => [...text.textContent].flatMap((character, at) => {
  if (character !== "~") return [];
  const centre = (index) => text.getExtentOfChar(index).x + text.getExtentOfChar(index).width / 2;
  const baseline = (index) => text.getStartPositionOfChar(index).y;
  const size = parseFloat(getComputedStyle(text).fontSize);
  return [[(centre(at) - centre(at - 1)) / size, (baseline(at - 1) - baseline(at)) / size]];
}))"""


def set_rich(app, text, style=""):
    script = """(() => {
      const sample = document.getElementById("sample") ?? document.createElement("p");
      sample.id = "sample";
      sample.style = `position: fixed; top: 0; z-index: 99; padding: 0 10px; ${arg[1]}`;
      m.setRich(document.body.appendChild(sample), arg[0]);
    })()"""
    app.call("ui/notation", script, [text, style])
    return app("#sample")


def test_no_view_leaves_a_rare_symbol_to_the_font(app):
    app.open("?model=C~&hulls=all&u_m=0.1&d_p=0.1&r_m=1&r_p=1")
    for view in ("explore", "optima", "cells"):
        app.click(f'#tabs [data-view="{view}"]')
        assert not FONT_DEPENDENT.findall(app("main").evaluate(PAINTED_TEXT)), view


def test_the_tilde_is_wide_and_clear_of_its_letter_in_any_font(app):
    app.open("?view=lessons")
    size = 40
    for family in ("sans-serif", "serif", "monospace"):
        style = f"font: {size}px/2 {family}; width: 60px; background: white; color: black"
        for letter in "ABC":
            plain = look(set_rich(app, letter, style))
            name = unicodedata.normalize("NFC", f"{letter}\u0303")
            rows, columns = np.nonzero(differing(look(set_rich(app, name, style)), plain))
            letter_rows, letter_columns = np.nonzero(differing(plain, 255))
            assert np.ptp(columns) > 0.6 * size
            assert rows.max() < letter_rows.min()
            assert abs(np.median(columns) - np.mean(letter_columns)) < 0.2 * size


def test_copied_text_and_screen_readers_tell_the_models_apart(app):
    app.open("?panels=controls,joint")
    expect(app("#model").get_by_role("radio", name="tilde")).to_have_count(3)
    for bits in ("0.5", "0.25"):
        sample = set_rich(app, f"Ã, A\u0303, B̃ and B in SÃO: 𝓘(τ) = {bits} bit ↻")
        copied = sample.evaluate("p => (getSelection().selectAllChildren(p), `${getSelection()}`)")
        assert unicodedata.normalize("NFC", copied) == f"Ã, Ã, B̃ and B in SÃO: I(τ) = {bits} bit ↻"
        assert sample.locator("svg").count() == 4


def test_legends_and_hover_labels_put_the_tilde_over_its_letter(app):
    app.open("?view=optima&panels=hulls")
    curve = app.trace("hulls", "best C̃")
    at = curve["x"].index(2.5)
    point = app("#plot-hulls .js-plotly-plot").evaluate(PIXEL, [curve["x"][at], curve["y"][at]])
    app.page.mouse.move(*point)
    expect(app("#plot-hulls .hovertext")).to_contain_text("best C~")
    tildes = app("#plot-hulls text").evaluate_all(SVG_TILDES)
    assert tildes == [[pytest.approx(0, abs=0.2), pytest.approx(0.6, abs=0.1)]] * 4


def test_undo_and_redo_need_no_label(app):
    app.open("?view=lessons")
    icons = []
    for button in (app("#undo"), app("#redo")):
        button.evaluate("button => button.replaceChildren()")
        inside = look(button)[4:-4, 4:-4]
        icons.append(differing(inside, inside[0, 0]))
    assert min(icon.sum() for icon in icons) > 15
    assert not np.array_equal(*icons)
