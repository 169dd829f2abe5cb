"""Where one feature meets another."""

import pytest
from playwright.sync_api import expect

import infodyn

SOLVER = "**/api/v1/optimize"


def test_arrow_keys_pass_through_narrow_models_without_loss(app):
    rates = app.open("?model=C&tau=1&u_m=0.2&d_p=0.3&r_m=1&r_p=0.7&s_m=0.05").circuit[0]
    app('#model input[value="C"]').focus()
    for _ in range(3):
        app.page.keyboard.press("ArrowRight")
    assert (app.link["model"], app.circuit[0]) == ("C~", rates)


def test_undo_and_redo_while_the_server_searches(app):
    held = []
    app.open("?model=A&tau=1&follow=1")
    app.page.route(SOLVER, lambda route: held.append(route), times=1)
    app.type("tau", "0.7771")
    app.click("#undo")
    assert app.circuit[:2] == (infodyn.hull("A").at(1).rates, 1)
    app.click("#redo")
    expect(app("#share")).to_contain_text("100% of")
    assert app.circuit[0] == infodyn.optimize("A", 0.7771).rates
    app.click("#undo")
    assert app.link["tau"] == "1"


def test_optima_solves_its_own_model_and_hands_the_focus_on(app):
    app.open("?model=A&tau=0.7774&u_m=.1&u_p=.1&d_m=.1&d_p=.1&p0=best&story=p53")
    with app.page.expect_response(lambda answer: '"A"' in (answer.request.post_data or "")):
        app.click('#tabs [data-view="optima"]')
    expect(app("#caption-relabellings")).to_contain_text("0.7774")
    app("#optima-open").press("Enter")
    assert app.circuit[:2] == (infodyn.optimize("A", 0.7774).rates, 0.7774)
    assert "story" not in app.link
    expect(app("#view-explore :focus")).to_have_count(1)


def test_a_point_that_times_out_does_not_hold_up_the_others(app):
    def answer(route):
        problem = route.request.post_data_json
        if problem.get("max_dissipation") == 1 and slow:
            route.fulfill(status=503, json={"error": "The search did not finish."})
        else:
            route.fulfill(json=infodyn.hull("C").at(1).to_dict())

    slow, app.expected_errors = True, ["status of 503"]
    app.page.route(SOLVER, answer)
    app.open("?view=design&model=C&tau=1")
    expect(app("#notices")).to_contain_text("did not finish")
    expect(app("#design-count")).to_have_text("43 of 45 points")
    slow = False
    app.click("#design-stop")
    expect(app("#design-count")).to_have_text("45 of 45 points")
    assert app.notices == ""


def test_a_lesson_keeps_its_panels_its_history_and_its_challenge_apart(app):
    app.open("?lesson=hull&step=3")
    app.click("#lesson-next")
    expect(app("#undo")).to_be_disabled()
    app.type("tau", "0.95")
    app.click("#go-to-optimum")
    app.type("tau", "1")
    expect(app("#lesson-status")).to_contain_text("try by hand")

    app.click("#display-menu summary")
    while app("#panel-choice input:not(:checked)").count():
        app("#panel-choice input:not(:checked)").first.click()
    app.open("?" + "&".join(f"{key}={value}" for key, value in app.link.items()))
    expect(app(".panel:visible")).to_have_count(5)
    app.click('#tabs [data-view="cells"]')
    app.click("#display-menu summary")
    app.click('#panel-choice [value="counts"]')
    assert {"network", "population"} <= set(app.link["panels"].split(","))


@pytest.mark.parametrize(("rate", "reachable"), [("1e-9", True), ("1e-20", False)])
def test_a_hop_is_offered_only_while_its_time_can_be_computed(app, rate, reachable):
    app.open(f"?view=cells&u_m={rate}&d_p=1&r_m=1&r_p=1")
    expect(app("#cells-hop")).to_be_enabled(enabled=reachable)
