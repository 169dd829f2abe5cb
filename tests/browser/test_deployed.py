"""The page as a lab serves it: behind nginx, under a prefix, with a password, or embedded."""

import io

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

import infodyn
from infodyn.files.circuit_file import read_circuit
from tests.support.client import http
from tests.support.cluster import PASSWORD, cluster
from tests.support.downloads import downloaded, figure, load
from tests.support.driver import Driver
from tests.support.scenes import LESSONS
from tests.support.sites import course_site
from tests.support.stock_page import VIEWS
from tools.serving import dashboard


@pytest.fixture
def proxied(browser):
    """The driver fails on a console error, a policy violation, or a request outside the prefix."""
    student = {"username": "student", "password": PASSWORD}
    with (
        cluster(password=PASSWORD) as lab,
        browser.new_context(http_credentials=student) as context,
        Driver(context.new_page(), lab.url) as app,
    ):
        yield app


def test_everything_works_behind_the_proxy(proxied):
    app = proxied
    assert http("GET", app.site).status_code == 401
    app.page.goto(app.site.removesuffix("/") + "?model=A&tau=1&bounds=u_m:0:0.2")
    app.requests.pop(0)
    app.page.wait_for_selector(".page.ready")
    rates, tau, _ = app.circuit
    assert app.bits == pytest.approx(infodyn.rescaled_information(rates, tau), rel=1e-9)

    for kind, sign in {"SVG": b"<svg", "PNG": b"PNG", "CSV": b"delay t"}.items():
        assert sign in figure(app, "time", kind)[:200]
    assert b"<sbml" in downloaded(app, "#file-menu", "SBML").read_bytes()
    saved = downloaded(app, "#file-menu", "Save circuit").read_bytes()
    assert read_circuit(saved).rates == rates
    load(app, saved)
    expect(app("#notices")).to_contain_text("Loaded")

    app.click("#share-open")
    link = app("#share-link").input_value()
    assert link.startswith(f"{app.site}?")
    assert app.site in app("#share-embed").input_value()
    picture = Image.open(io.BytesIO(app("#share-qr img").screenshot()))
    assert zxingcpp.read_barcode(picture).text == link
    app.click("#share-close")

    app.click('#tabs [data-view="design"]')
    best = infodyn.optimize("A", 1, bounds={"u_m": (0, 0.2)})
    designed = app('#design-bits[data-value^="0."]').get_attribute("data-value")
    assert float(designed) == pytest.approx(best.bits, rel=1e-12)
    for view in VIEWS:
        app.click(f'#tabs [data-view="{view}"]')
        if view == "data":
            app.click("#data-example")
        drawn = app(f"#view-{view} :is(.main-svg, canvas, [data-lesson], .timeline):visible")
        expect(drawn.first).to_be_visible()

    links = app("a[href]").evaluate_all("all => all.map(one => one.href)")
    assert len(links) >= len(VIEWS) + len(LESSONS)
    assert all(url.startswith((f"{app.site}?", "https://arxiv.org/")) for url in links)

    lesson = app("[data-lesson] a.button").first.evaluate("link => link.href")
    app.open(lesson.removeprefix(app.site))
    app.click(".lesson-choices button >> nth=0")
    expect(app("#lesson-reveal")).to_be_visible()


def test_only_an_allowed_site_can_embed_the_page(desktop, tmp_path):
    with (
        course_site(tmp_path) as allowed,
        course_site(tmp_path) as other,
        dashboard({"INFODYN_EMBED_ORIGINS": allowed}) as server,
        desktop.new_page() as page,
    ):
        frame = f'<iframe src="{server.url}?model=A&tau=1&embed=1" width="900"></iframe>'
        (tmp_path / "index.html").write_text(frame)
        page.goto(allowed)
        embedded = page.frame_locator("iframe")
        expect(embedded.locator(".page.ready")).to_be_visible()
        bits = float(embedded.locator("#bits").get_attribute("data-value"))
        assert bits == pytest.approx(infodyn.hull("A").at(1).bits, rel=1e-9)

        with page.expect_console_message(lambda note: "frame-ancestors" in note.text):
            page.goto(other)
        assert embedded.locator("#bits").count() == 0
