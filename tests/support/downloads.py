"""Files that the page saves and loads."""

import csv
import io
from pathlib import Path
from xml.etree import ElementTree

from playwright.sync_api import expect

SAMPLE = Path(__file__).parents[1] / "files" / "version-1.json"

FAST = "?model=C&tau=1&u_m=0.5&d_p=0.5&r_m=2.5&r_p=2.5"
PER_MINUTE = FAST + "&unit=min"


def downloaded(app, menu, command):
    app(f"{menu} summary").click()
    with app.page.expect_download() as download:
        app(menu).get_by_role("button", name=command).click()
    return download.value.path()


def figure(app, panel, kind, nth=0):
    menu = app(f"#panel-{panel} .figure-menu").nth(nth)
    menu.locator("summary").click()
    with app.page.expect_download() as download:
        menu.locator(f"button[value={kind.lower()}]").click()
    return download.value.path().read_bytes()


def words(app, panel, kind="svg", nth=0):
    """The text that a downloaded figure shows; a subscript or a tilde follows its letter."""
    texts = ElementTree.fromstring(figure(app, panel, kind, nth)).findall(".//{*}text")
    return " ".join("".join(text.itertext()) for text in texts).replace("\u200b", "")


def table(app, panel):
    data = figure(app, panel, "CSV")
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def choose(app, command):
    app("#file-menu summary").click()
    app.click(f"#{command}")


def load(app, data):
    app("#file-menu summary").click()
    with app.page.expect_file_chooser() as chooser:
        app("#load-circuit").click()
    chooser.value.set_files({"name": "mine.json", "mimeType": "application/json", "buffer": data})


def run_copied(app, capsys):
    """Copy as Python, run the lines, and return the words that they print."""
    app.page.evaluate("(window.board ??= navigator.clipboard).writeText('')")
    choose(app, "copy-python")
    expect(app("#notices")).to_contain_text("Copied")
    exec(app.page.evaluate("board.readText()"), {})
    return [float(word) for word in capsys.readouterr().out.split()]
