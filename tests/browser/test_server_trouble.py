"""The page when the server is busy or fails, and under its Content-Security-Policy."""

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
