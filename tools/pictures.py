"""Makes the manual's pictures, in docs/pictures: `make pictures`."""

import io
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from playwright.sync_api import Browser, sync_playwright

from infodyn.theme import style_sheet
from tools.chromium import LAUNCH_ARGS, find_chromium
from tools.serving import ROOT, dashboard

_FOLDER = ROOT / "docs" / "pictures"
_DIAGRAM = Path(__file__).with_name("architecture.html")
# A palette keeps the files small.
_COLORS = 256
_MAX_WAIT_MS = 180_000
_EVERY_JUMP = "u_m=0.3&u_p=0.1&d_m=0.1&d_p=0.3&r_m=1&r_p=1&s_m=0.1&s_p=0.1"


class Picture(NamedTuple):
    """A link to open, what to click there, what to wait for, and which part to take.

    `focus` gets the keyboard after the clicks.
    """

    link: str
    clicks: tuple[str, ...] = ()
    finished: str = ".page.ready"
    part: str = "#page"
    size: tuple[int, int] = (1366, 768)
    focus: str = ""


PICTURES = {
    "four-states": Picture(
        f"?embed=1&panels=network&{_EVERY_JUMP}", part="#network", size=(700, 480)
    ),
    "six-hulls": Picture("?view=optima&embed=1&panels=hulls", part="#panel-hulls", size=(900, 480)),
    "explore": Picture("", ("#go-to-optimum",), focus="#rate-u_m .slider-track"),
    "optima": Picture("?view=optima"),
    "design": Picture("?view=design", ("#example-0",), "#design-progress[data-state=done]"),
    "cells": Picture("?view=cells", finished="#caption-traces:has-text('delay ago')"),
    "data": Picture("?view=data", ("#data-example",), "#data-report", size=(1366, 1040)),
    "landscape": Picture("?view=landscape", finished="#landscape-cost .js-line"),
    "molecules": Picture("?view=molecules", finished="#molecules-relays .js-line"),
    "lessons": Picture("?lesson=bit&step=2"),
    "help": Picture("?view=help", size=(1366, 960)),
}


def _screenshot(browser: Browser, site: str, picture: Picture) -> bytes:
    width, height = picture.size
    with browser.new_page(viewport={"width": width, "height": height}) as page:
        page.set_default_timeout(_MAX_WAIT_MS)
        page.add_init_script("localStorage.setItem('infodyn-welcomed', 'true')")
        page.goto(site + picture.link)
        page.wait_for_selector(".page.ready")
        for selector in picture.clicks:
            page.click(selector)
        page.mouse.move(0, 0)
        if picture.focus:
            page.keyboard.press("Tab")
            page.focus(picture.focus)
        page.wait_for_selector(picture.finished)
        return page.locator(picture.part).screenshot(animations="disabled")


def _architecture(browser: Browser) -> bytes:
    with browser.new_page() as page:
        page.goto(_DIAGRAM.as_uri())
        page.add_style_tag(content=style_sheet())
        return page.locator("main").screenshot()


def _save(name: str, png: bytes) -> None:
    path = _FOLDER / f"{name}.png"
    image = Image.open(io.BytesIO(png)).convert("RGB")
    # Maximum coverage keeps the colours of thin curves, which the commoner greys would crowd out.
    # k-means then moves the palette onto the exact colours of large areas.
    image.quantize(_COLORS, Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)
    print(f"{path.relative_to(ROOT)}: {path.stat().st_size / 1000:.0f} kB")


def main() -> None:
    """Write every picture anew."""
    with dashboard({"INFODYN_SOLVE_SECONDS": "120"}) as server, sync_playwright() as playwright:
        # Coloured fringes on text would use up the palette.
        flags = [*LAUNCH_ARGS, "--disable-lcd-text"]
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=flags)
        for name, picture in PICTURES.items():
            _save(name, _screenshot(browser, server.url, picture))
        _save("architecture", _architecture(browser))


if __name__ == "__main__":
    main()
