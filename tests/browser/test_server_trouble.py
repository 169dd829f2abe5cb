"""The page when the server is busy or fails, and under its Content-Security-Policy."""

import pytest
from playwright.sync_api import expect

import infodyn

SOLVER = "**/api/v1/optimize"


def test_the_page_asks_again_by_itself(app):
    app.expected_errors = ["status of 429", "ERR_CONNECTION_RESET"]
    busy = {"status": 429, "headers": {"Retry-After": "1"}, "json": {"error": "Busy."}}
    app.page.route(SOLVER, lambda route: route.abort("connectionreset"), times=1)
    app.page.route(SOLVER, lambda route: route.fulfill(**busy), times=3)
    app.open("?view=design&model=A&tau=1&bounds=u_m:0:0.2")
    expect(app("#design-cost")).to_contain_text("busy")
    best = infodyn.optimize("A", 1, bounds={"u_m": (0, 0.2)})
    expect(app("#design-bits")).to_have_attribute("data-value", repr(best.bits))


def test_a_search_needs_no_abort_signal_any(app):
    app.page.add_init_script("delete AbortSignal.any")
    app.open("?model=A&tau=0.3712")
    expect(app("#bits")).not_to_have_attribute("data-value", "")
    expect(app("#share")).to_contain_text("100")
    assert app.bits == pytest.approx(infodyn.optimize("A", 0.3712).bits, rel=1e-9)
    assert app.notices == ""


def test_a_request_is_dropped_when_its_delay_is_left(app):
    app.page.route(SOLVER, lambda route: None)
    with app.page.expect_request(SOLVER):
        app.open("?model=A&tau=0.3812")
    with app.page.expect_event("requestfailed"):
        app.type("tau", "1")
    assert app.notices == ""


def test_a_programming_error_is_not_shown_as_the_servers_message(app):
    app.expected_errors = ["TypeError: no such member"]
    app.page.add_init_script("""{
      const real = fetch;
      window.fetch = (url, options) => {
        if (String(url).includes("api/")) throw new TypeError("no such member");
        return real(url, options);
      };
    }""")
    app.open("?model=A&tau=0.3912")
    expect(app("#notices")).to_contain_text("The page ran into an error of its own.")


def test_a_proxys_own_json_is_not_shown(app):
    app.expected_errors = ["status of 403"]
    app.page.route(SOLVER, lambda route: route.fulfill(status=403, json={"error": {"code": 7}}))
    app.open("?model=A&tau=0.3912")
    expect(app("#notices")).to_contain_text("the server, which answered with status 403.")


def test_the_policy_is_enforced_and_a_link_stays_text(app):
    markup = "<img src=x onerror=alert(1)>"
    app.open(f"?model={markup}&lesson={markup}&panels={markup}&{markup}=1")
    assert app.notices.count(markup) >= 3
    assert app("img").count() == 0
    assert app.errors == []

    app.expected_errors = ["Content Security Policy"]
    app.page.evaluate("""() => {
      const script = document.createElement("script");
      script.textContent = "window.injected = true";
      document.body.append(script);
    }""")
    assert app.page.evaluate("window.injected") is None
