"""The exported file, from a disk, a static host and sandboxed frames. It makes no request."""

import html
import io
import shutil
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

import infodyn
from infodyn.cli import main
from tests.support.downloads import choose, downloaded, figure
from tests.support.driver import Driver
from tests.support.lesson_steps import assert_shows, meet
from tests.support.scenes import LESSONS, SAMPLE
from tests.support.sites import course_site

LINK = "?model=C&tau=1&u_m=0.3&d_p=0.2&r_m=1&r_p=1"
BITS = infodyn.rescaled_information(infodyn.Rates(u_m=0.3, d_p=0.2, r_m=1, r_p=1), 1)
FOLLOW_LINK = """link => {
  history.replaceState(null, "", link);
  dispatchEvent(new Event("popstate"));
}"""
# Text that would end the file's script, or hide its end.
MARKUP = "</script><!--<script>"


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder, lessons = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("lessons")
    shutil.copy(SAMPLE, lessons / "mine.md")
    with (lessons / "mine.md").open("a", encoding="utf-8") as lesson:
        lesson.write(f"\n`{MARKUP}`\n")
    assert main(["export", str(folder / "our course.html"), "--lessons", str(lessons)]) == 0
    return folder / "our course.html"


@pytest.fixture(scope="module")
def host(exported):
    with course_site(exported.parent) as url:
        yield url


@pytest.fixture
def disk(desktop, exported):
    """The driver fails on a request for anything but the file itself."""
    with Driver(desktop.new_page(), exported.as_uri()) as app:
        yield app
        app.page.evaluate("localStorage.clear()")


def open_link(app, text):
    choose(app, "open-link")
    app("#open-link-text").fill(text)
    app("#open-link-text").press("Enter")
    app.settle()


def test_it_is_small_and_its_views_work_from_a_disk(disk, exported):
    assert exported.stat().st_size < 8_000_000
    assert disk.open(LINK).bits == pytest.approx(BITS, rel=1e-9)
    disk.drag("rate-u_m", 0.9)
    rates, tau, _ = disk.circuit
    disk.page.reload()
    disk.page.wait_for_selector(".page.ready")
    assert disk.bits == pytest.approx(infodyn.rescaled_information(rates, tau), rel=1e-9)
    assert b"<svg" in figure(disk, "network", "SVG")
    disk.click('#tabs [data-view="optima"]')
    assert Image.open(io.BytesIO(figure(disk, "hulls", "PNG"))).width > 1000
    disk.click('#tabs [data-view="cells"]')
    expect(disk("#view-cells canvas").first).to_be_visible()
    disk.click('#tabs [data-view="data"]')
    disk.click("#data-example")
    with disk.page.expect_download() as report:
        disk.click("#data-report")
    with disk.page.context.new_page() as page:
        page.set_content(Path(report.value.path()).read_text("utf-8"))
        expect(page.locator(".main-svg").first).to_be_visible()
    assert disk.notices == ""


def test_landscape_says_that_it_needs_python_and_its_link_is_understood(disk):
    disk.open("?view=landscape&landscape-hold=t")
    assert disk("#view-landscape").inner_text().count("This needs Python") == 1
    assert disk.notices == ""


def test_a_step_in_each_view_opens_and_so_does_the_teachers_own(disk):
    disk.open("?view=lessons")
    expect(disk('[data-lesson="mine"]')).to_be_visible()
    assert MARKUP in disk.page.evaluate("JSON.stringify(infodynPageData.lessons)")
    last_step_by_view = {
        step["scene"]["state"]["view"]: (f"?lesson={name}&step={number}", step["scene"])
        for name, lesson in LESSONS.items()
        for number, step in enumerate(lesson["steps"], 1)
    }
    assert set(last_step_by_view) == {"explore", "cells", "data"}
    for link, scene in last_step_by_view.values():
        disk.page.evaluate(FOLLOW_LINK, link)
        assert_shows(disk.settle(), scene)
        assert disk.notices == ""


def test_a_handed_in_link_has_no_path_and_opens_beside_the_file(disk, exported):
    meet(disk.open("?lesson=bit&step=5"), "bit")
    disk.click("#lesson-hand-in")
    with disk.page.expect_download() as sheet:
        disk.click("#hand-in-download")
    sheet.value.save_as(exported.with_name("sheet.html"))
    assert exported.parent.name not in exported.with_name("sheet.html").read_text("utf-8")
    with disk.page.context.new_page() as teacher:
        teacher.goto(exported.with_name("sheet.html").as_uri())
        teacher.goto(teacher.locator("a").evaluate("link => link.href"))
        expect(teacher.locator("#lesson-status")).to_contain_text("Challenge met")


def test_a_typed_delay_offers_the_nearest_optimum_and_the_rest_says_what_it_needs(disk):
    disk.open("?model=C&tau=1&follow=1").type("tau", "1.2345")
    expect(disk("#share")).to_contain_text("needs Python")
    disk.click("#notices :text('Use the nearest stop, τ = 1.23')")
    assert disk.bits == pytest.approx(infodyn.hull("C").at(1.23).bits, rel=1e-9)
    assert disk.notices == ""

    for command in ("save-circuit", "load-circuit", "export-sbml"):
        choose(disk, command)
        expect(disk("#notices")).to_contain_text("needs Python")
        disk.click("#notices [aria-label=Dismiss]")
    disk.open("?view=design")
    expect(disk("#design-cost")).to_contain_text("Nothing is lost")
    disk.type("design-tau", "1")
    expect(disk("#caption-design-budget")).to_contain_text("needs Python")
    assert disk.notices == ""
    disk.open("?view=design&floor=0.03")
    expect(disk("#design-cost")).to_contain_text("pip install .")


def test_designs_examples_are_whole_without_python(disk):
    disk.open("?view=design&tau=1.23")
    for number in range(3):
        disk.click(f"#example-{number}")
        expect(disk("#design-cost")).to_contain_text("The constraints cost")
        expect(disk("#design-progress")).to_have_attribute("data-state", "done")


def test_explore_explains_and_can_be_dragged_without_python(disk):
    disk.open().click("#go-to-optimum")
    expect(disk("#caption-time")).to_contain_text("wins by timing")
    disk.click("#plot-hull")
    assert disk.circuit[1] > 2
    disk('#network [data-rate="u_p"] .knob').drag_to(disk('#network [data-state="3"]'), force=True)
    assert disk.circuit[0].u_p > 0


def test_a_static_host_keeps_its_own_query(desktop, host):
    with Driver(desktop.new_page(), f"{host}/our%20course.html") as app:
        app.open("?forcedownload=0").type("rate-u_m", "0.3")
        bits = app.bits
        assert app.link == {"forcedownload": "0"}
        app.page.reload()
        app.page.wait_for_selector(".page.ready")
        assert (app.bits, app.notices) == (bits, "")
        app.click("#share-open")
        shared = app("#share-link").input_value()
        assert "forcedownload" not in shared
        assert app.open(shared.removeprefix(app.site)).bits == bits


class Framed(Driver):
    """The page inside the one frame of a course page."""

    def __call__(self, selector):
        return self.page.frame_locator("iframe").locator(selector)


@pytest.mark.parametrize("source", ["src", "srcdoc"])
def test_in_a_sandboxed_frame_links_and_downloads_work(desktop, exported, host, source):
    content = "our course.html" if source == "src" else exported.read_text("utf-8")
    exported.with_name("course.html").write_text(
        '<!DOCTYPE html><meta charset="utf-8"><link rel="icon" href="data:,">'
        '<iframe width="1300" height="740" sandbox="allow-scripts allow-downloads" '
        f'{source}="{html.escape(content)}"></iframe>',
        "utf-8",
    )
    with Framed(desktop.new_page(), host) as app:
        app.page.goto(f"{host}/course.html")
        expect(app(".page.ready")).to_be_visible()
        open_link(app, f"https://lab.example.org/infodyn/{LINK}")
        expect(app("#bits")).to_have_text(f"{BITS:.3f}")
        app.click("#share-open")
        assert app("#share-link").input_value().endswith(LINK)
        app.click("#share-close")
        assert Image.open(io.BytesIO(figure(app, "time", "PNG"))).width > 1000
        app.click("#notices [aria-label=Dismiss]")

        open_link(app, "?lesson=bit&step=5")
        meet(app, "bit")
        app.click("#lesson-hand-in")
        with app.page.expect_download() as sheet:
            app.click("#hand-in-download")
        assert "lesson=bit" in Path(sheet.value.path()).read_text("utf-8")
        assert len([url for url in app.requests if url.startswith(host)]) == 1 + (source == "src")


def test_a_pasted_link_keeps_the_work_before_it_and_other_text_is_refused(app):
    app.open(LINK)
    open_link(app, "https://example.org/?page=2")
    expect(app("#open-link-status")).to_contain_text("no link")
    app.click("#open-link-close")
    open_link(app, "infodyn.html?lesson=hull&step=2")
    assert_shows(app, LESSONS["hull"]["steps"][1]["scene"])
    app.click("#lesson-close")
    assert app.bits == pytest.approx(BITS, rel=1e-9)


def test_the_running_page_offers_the_file(app, desktop, tmp_path):
    saved = shutil.copy(downloaded(app.open(), "#file-menu", "dashboard"), tmp_path / "copy.html")
    with Driver(desktop.new_page(), saved.as_uri()) as copy:
        assert copy.open(LINK).bits == pytest.approx(BITS, rel=1e-9)
