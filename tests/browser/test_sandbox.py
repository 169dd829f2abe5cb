"""A course page whose frame forbids something: the dashboard says what, and where to go."""

import pytest
from playwright.sync_api import expect

from tests.support.sites import course_site
from tools.serving import dashboard

NEEDED = "allow-scripts allow-same-origin"
NEW_TABS = "allow-popups allow-popups-to-escape-sandbox"
LINK = "?model=A&tau=1&embed=1"


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "index.html").write_text("<!DOCTYPE html><title>Course</title>")
    with course_site(folder) as course, dashboard({"INFODYN_EMBED_ORIGINS": course}) as server:
        yield course, server.url


@pytest.fixture
def embed(desktop, sites):
    """Frame the dashboard in another site's page, or in one of its own site."""
    course, site = sites

    def embed(sandbox, own_site=False):
        page.goto(site + "healthz" if own_site else course)
        attribute = "" if sandbox is None else f'sandbox="{sandbox}"'
        frame = f'<iframe src="{site}{LINK}" width="1200" height="700" {attribute}></iframe>'
        page.evaluate("frame => document.body.innerHTML = frame", frame)
        return page, page.frame_locator("iframe")

    with desktop.new_page() as page:
        yield embed


def download_a_figure(frame):
    frame.locator("#panel-time .figure-menu summary").click()
    frame.locator("#panel-time .figure-menu button[value=csv]").click()


def test_a_frame_that_cuts_off_the_server_names_the_permission(embed):
    _, frame = embed("allow-scripts")
    frame.locator("#tau input[type=text]").fill("1.2345")
    frame.locator("#tau input[type=text]").press("Enter")
    expect(frame.locator("#notices")).to_contain_text("allow-same-origin")


def test_a_frame_that_forbids_scripts_offers_a_tab(embed):
    page, frame = embed(NEW_TABS)
    message = frame.locator(".startup:visible")
    expect(message.get_by_role("heading")).to_contain_text("needs JavaScript")
    expect(message.locator(".startup-button:visible")).to_have_text("Reload")
    with page.context.expect_page() as opened:
        message.get_by_role("link", name="in its own tab").click()
    with opened.value as tab:
        expect(tab.locator("#page.ready.embed")).to_be_visible()


@pytest.mark.parametrize(("own_site", "verb"), [(True, "forbids"), (False, "may forbid")])
def test_a_forbidden_download_is_not_silent(embed, sites, own_site, verb):
    _, frame = embed(NEEDED, own_site)
    download_a_figure(frame)
    expect(frame.locator("#notices")).to_contain_text(f"this frame {verb} downloads")
    expect(frame.locator("#notices")).to_contain_text(sites[1])


@pytest.mark.parametrize(
    ("sandbox", "own_site"), [(None, False), (f"{NEEDED} allow-downloads", True)]
)
def test_an_allowed_download_needs_no_notice(embed, sandbox, own_site):
    page, frame = embed(sandbox, own_site)
    with page.expect_download():
        download_a_figure(frame)
    assert frame.locator("#notices").inner_text() == ""


def test_a_forbidden_new_tab_is_not_silent(embed, sites):
    _, frame = embed(NEEDED, own_site=True)
    link = f'<a href="{sites[1]}healthz" target="_blank">Further reading</a>'
    frame.locator("#page.ready").evaluate(
        "(page, link) => page.insertAdjacentHTML('afterbegin', link)", link
    )
    frame.get_by_role("link", name="Further reading").click()
    expect(frame.locator("#notices")).to_contain_text(
        f"forbids new tabs. Copy this address into a new tab: {sites[1]}healthz"
    )
