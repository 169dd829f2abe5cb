"""The page under a contrast theme."""

import pytest
from playwright.sync_api import expect

from tests.support.pixels import differing, look


def inked(locator):
    """The share of an element that stands out from the background of the page."""
    paper = (
        0 if locator.page.evaluate("matchMedia('(prefers-color-scheme: dark)').matches") else 255
    )
    return differing(look(locator), paper).mean()


@pytest.mark.parametrize(("scheme", "opposite"), [("light", "dark"), ("dark", "light")])
def test_controls_choices_and_figures_stay_visible(app, scheme, opposite):
    app.page.emulate_media(forced_colors="active", color_scheme=scheme)
    app.open(f"?lesson=relaxation&step=1&theme={opposite}")
    expect(app("html")).to_have_attribute("data-theme", scheme)
    app.click(".lesson-choices button >> nth=0")
    pairs = [
        ("#model :checked + span", "#model :not(:checked) + span"),
        ("#tabs [aria-current]", "#tabs a:not([aria-current])"),
        (".lesson-steps [aria-current]", ".lesson-steps a:not([aria-current])"),
        (".lesson-choices .right", ".lesson-choices .wrong"),
        ("#go-to-optimum", "#reset"),
    ]
    for marked, plain in pairs:
        assert inked(app(marked).first) > 0.6 > inked(app(plain).first), marked
    high, low = (inked(app(f"#rate-{name} .slider-track")) for name in ("r_m", "u_m"))
    assert high > low > 0.1
    assert inked(app("#readout .meter")) > 0.5

    app.open("?view=cells&panels=population")
    assert inked(app(".dish-meter").last) > 0.6
    icon = look(app("#cells-play"))[8:-8, 8:32]
    assert differing(icon, icon[0, 0]).sum() > 30
