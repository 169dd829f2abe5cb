"""The browser's Back and Forward."""

from playwright.sync_api import expect


def test_views_are_entries_and_drags_are_not(app):
    entries = app.open().page.evaluate("history.length")
    app.drag("rate-u_m", 0.8)
    app.drag("tau", 0.5)
    bits = app.bits
    # At once, while the address bar still waits for the drag to pause.
    app.click('#tabs [data-view="cells"]')
    app.drag("rate-r_m", 0.5)
    cells = app.link
    app.click('#tabs [data-view="help"]')
    app.click('#tabs [data-view="help"]')
    assert app.page.evaluate("history.length") == entries + 2
    app.click("#display-menu summary")
    app.choose("theme", "dark")

    assert app.go(-1).link == cells | {"theme": "dark"}
    assert app.go(-1).bits == bits
    expect(app("#view-explore")).to_be_visible()
    app.go(2)
    expect(app("#view-help")).to_be_visible()
    assert (app.page.evaluate("history.length"), app.notices) == (entries + 2, "")


def test_lesson_steps_are_entries(app):
    own = app.open("?view=lessons&model=B&tau=2").link
    app.click('[data-lesson="bit"] a.button')
    app.click(".lesson-choices button >> nth=2")
    revealed = app.link
    app.click("#lesson-next")
    assert app.go(-1).link == revealed
    expect(app("#lesson-reveal")).to_contain_text("As you predicted")
    assert app.go(-1).link == own
    expect(app("#lesson")).to_be_hidden()
    app.go(2)
    expect(app("#lesson-step")).to_have_text("Mistakes are expensive")
    app.click("#lesson-close")
    assert app.link | {"view": "lessons"} == own


def test_the_page_works_on_if_the_browser_refuses_history_calls(app):
    app.page.add_init_script(
        "history.pushState = history.replaceState = () => { throw new DOMException('No'); }"
    )
    before = app.open().bits
    app.click('#tabs [data-view="cells"]')
    app.drag("rate-u_m", 0.8)
    assert app.bits != before
    expect(app("#view-cells")).to_be_visible()
