"""Links, typed values, and what happens when either is wrong."""

import pytest
from playwright.sync_api import expect

import infodyn

PUSH_PULL = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)


def test_the_documented_link_opens_and_stays_as_it_is(app):
    query = "?model=C~&tau=0.5&u_m=0.1&d_p=0.1&r_m=1&r_p=1&p0=0.5,0,0,0.5"
    app.open(query)
    assert app.bits == pytest.approx(infodyn.rescaled_information(PUSH_PULL, 0.5, [0.5, 0, 0, 0.5]))
    assert app.page.url == app.site + query


def test_reload_restores_the_state_exactly_without_filling_the_history(app):
    app.open("?model=C&tau=0.5")
    entries = app.page.evaluate("history.length")
    app.drag("p0-2", 0.3)
    app.type("rate-s_m", "1/3")
    app.click("#all-hulls")
    link, bits = app.link, app.bits
    assert app.page.evaluate("history.length") == entries
    app.page.reload()
    app.page.wait_for_selector(".page.ready")
    assert (app.link, app.bits) == (link, bits)
    expect(app("#all-hulls")).to_be_checked()


@pytest.mark.parametrize("spelling", ["c~", "C%CC%83", "+C+~"])
def test_a_model_and_delay_alone_are_that_optimum(app, spelling):
    app.open(f"?model={spelling}&tau=1")
    assert app.circuit[0] == infodyn.hull("C~").at(1).rates
    assert app.notices == ""


def test_a_link_to_an_optimum_between_the_stops(app):
    app.open("?model=A&tau=0.333")
    expect(app("#share")).to_contain_text("100% of")
    assert app.circuit[0] == infodyn.optimize("A", 0.333).rates


def test_a_faulty_link_names_each_field_and_keeps_the_rest(app):
    app.open("?model=D&tau=99&u_m=0,1&d_p=1/10&r_m=1&r_p=1&s_m=x&s_p=-1&p0=1,1,0,0&<b>hue</b>=1")
    for field in ("model", "tau", "s_m", "s_p", "p0", "<b>hue</b>"):
        assert field in app.notices
    assert app.circuit[0] == PUSH_PULL


def test_rates_that_break_the_models_ties_are_kept(app):
    app.open("?model=A&tau=1&u_m=0.1&d_p=0.1&r_m=1&r_p=1")
    assert "model A does not allow" in app.notices
    assert (app.link["model"], app.circuit[0]) == ("C", PUSH_PULL)


def test_typed_numbers(app):
    app.open()
    for text, value in [("0,25", 0.25), ("1e-3", 0.001), (" 1 / 4 ", 0.25), (".5", 0.5)]:
        app.type("rate-u_m", text)
        assert (app.circuit[0].u_m, app.notices) == (value, "")
    for text in ["2", "-0.1", "abc", "", "NaN", "1/0", "1e-400", "0.1.2"]:
        app.type("rate-u_m", text)
        assert "u_m" in app.notices, text
        expect(app("#rate-u_m input[type=text]")).to_have_value("0.5")
    assert app.circuit[0].u_m == 0.5


def test_a_frozen_input_keeps_what_is_defined_and_says_how_to_mend_the_rest(app):
    app.open("?model=C~&tau=1&r_m=1&r_p=1&p0=0.25,0.25,0.25,0.25")
    assert app.bits is None
    expect(app("#share")).to_contain_text("Raise u_m or d_p above 0")
    curve = app.trace("time", "I(t)")
    assert curve["y"] == pytest.approx(
        infodyn.information({"r_m": 1, "r_p": 1}, curve["x"], [0.25] * 4), abs=1e-9
    )
    app.choose("start", "stationary")
    expect(app("#caption-time")).to_contain_text("Custom start")
    app.drag("rate-u_m", 0.5)
    assert app.bits == 0


def test_all_rates_zero_survive_a_reload(app):
    app.open("?model=C&tau=1&r_p=0")
    assert (app.bits, app.link) == (None, {"model": "C", "tau": "1", "u_m": "0"})
