"""What every Python view gets on a bad network: retries, dimming, and care with late answers."""

import pytest
from playwright.sync_api import expect

from tests.support.downloads import figure

CALLBACKS = "**/_dash-update-component*"


def open_map(app, query=""):
    app.expected_errors = ("ERR_FAILED", "Callback failed", "status of", "Failed to fetch", "error")
    app.open(f"?view=landscape{query}")
    expect(app("#landscape-cost :is(.js-line, .annotation)").first).to_be_attached()
    expect(app("[data-stale]")).to_have_count(0)


@pytest.mark.parametrize("status", [None, 429, 502])
def test_after_a_failure_old_figures_are_dimmed_keep_their_caption_and_catch_up(app, status):
    open_map(app)
    app.page.route(CALLBACKS, lambda one: one.fulfill(status=status) if status else one.abort())
    app.type("tau", "2")
    expect(app("#notices")).to_contain_text("could not be updated")
    for name in ("landscape-map", "landscape-cost", "caption-landscape-starts"):
        expect(app(f"#{name}")).to_have_css("opacity", "0.45")
    if status is None:
        assert "at τ = 0.7:" in figure(app, "landscape-map", "SVG").decode().replace("\xa0", " ")
    app.page.unroute(CALLBACKS)
    expect(app("#caption-landscape-starts")).to_contain_text("τ = 2")
    expect(app("[data-stale]")).to_have_count(0)
    expect(app("#notices")).to_be_empty()


def test_a_script_that_does_not_load_and_an_updated_server_ask_for_a_reload(app):
    app.expected_errors = ("",)
    app.page.route("**/async-graph*", lambda route: route.abort())
    app.open("?view=landscape")
    expect(app("#notices")).to_contain_text("did not load. Reload")
    app.page.unroute("**/async-graph*")
    app("#notices").get_by_role("button", name="Reload").click()
    expect(app("#landscape-cost :is(.js-line, .annotation)").first).to_be_attached()

    def from_an_older_page(route):
        route.continue_(post_data=route.request.post_data_json | {"build": "older"})

    app.page.route(CALLBACKS, from_an_older_page)
    app.type("tau", "2")
    expect(app("#notices")).to_contain_text("has been updated since this page was opened. Reload")
    assert "status" not in app.notices


@pytest.mark.parametrize(
    ("meanwhile", "u_m", "s_m"), [("s_m", 0.25, 0.5), ("u_m", 0.5, 0), ("lesson", None, None)]
)
def test_a_late_answer_changes_only_what_it_is_about_or_is_dropped(app, meanwhile, u_m, s_m):
    open_map(app)
    held = []
    app.page.route(CALLBACKS, lambda route: held.append(route), times=1)
    app("#landscape-typed-x").fill("0.25")
    with app.page.expect_request(CALLBACKS):
        app("#landscape-typed-x").press("Enter")
    if meanwhile == "lesson":
        app.click("#welcome-lesson")
        expect(app("#lesson")).to_be_visible()
        rates = app.settle().call("state/store", "m.getState().rates")
        u_m, s_m = rates[0], rates[6]
    else:
        app.type(f"rate-{meanwhile}", "0.5")
    with app.page.expect_response(lambda one: "set-circuit" in (one.request.post_data or "")):
        held[0].continue_()
    app.page.wait_for_function("() => !store.getState().isLoading")
    rates = app.settle().call("state/store", "m.getState().rates")
    assert (rates[0], rates[6]) == (u_m, s_m)
