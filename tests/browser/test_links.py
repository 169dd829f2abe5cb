"""Links, typed values, and what happens when either is wrong."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

import infodyn

PUSH_PULL = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
SENT = "?model=C&tau=0.5&u_m=0.1&d_p=0.1&r_m=1&r_p=1"
ENDINGS = ["", "&p0=0.5,0,0,0.5", "&view=cells", "&seed=7", "&lesson=bit", "&bounds=s_m:0.02:1"]
MARKS = [".", ",", ")", ").", "]", "%3E", "%22", "'", "!", "?", ";", ":", "*", "/", "%20", "&"]
MARKS += [quote(mark) for mark in ("”", "’.", "»", "。", "）", "\u200b", "\n")]
MARKS += ["&gt;", "&quot;", "&amp;nbsp;", "&#39;"]
TRACKERS = ["&utm_source=mail&utm_medium=x", "&fbclid=Iw-A_1", "?utm_source=x", "&_gl=1*a", "#:~:a"]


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
    for text in ["2e18", "-0.1", "abc", "", "NaN", "1/0", "1e-400", "0.1.2"]:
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


def damaged(link):
    """The link as mail, chat and course pages pass it on."""
    ampersands = ["&amp;", "&amp;amp;", "&amp%3B", "&AMP;", "&#38;", "&#038;", "&#x26;"]
    return [
        *(link.replace("&", ampersand) for ampersand in ampersands),
        *(link + tail for tail in MARKS + TRACKERS),
        f"{link}).&utm_campaign=x".replace("&", "&amp;"),
        link.replace("?", "?gclid=1&"),
        link.replace(",", "%252C"),
        "?" + quote(link[1:], safe=""),
    ]


def test_a_link_is_read_as_it_was_sent(app):
    app.open()
    for link in [SENT + ending for ending in ENDINGS] + ["?tau=1&model=C~"]:
        queries = [link, *damaged(link)]
        sent, *read = app.call("state/link", "arg.map(query => m.readLink(query))", queries)
        assert sent["problems"] == []
        assert [query for query, one in zip(queries[1:], read, strict=True) if one != sent] == []


@pytest.mark.parametrize("ampersand", ["&amp;", "&#038;"])
def test_a_damaged_link_opens_with_no_warning_and_is_put_right(app, ampersand):
    app.open(f"{SENT})&utm_source=mail".replace("&", ampersand))
    assert app.bits == pytest.approx(infodyn.rescaled_information(PUSH_PULL, 0.5))
    assert (app.notices, app.page.url) == ("", app.site + SENT)


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        ("x", "The page shows r_p = 0 instead."),
        (".2.3", "The page shows r_p = 0 instead."),
        ("%25", "The page shows r_p = 0 instead."),
        (")&view=explore", "The page shows r_p = 0 instead."),
        ("&s_mm=1", "“s_mm” is not a known field."),
        ("&view=cels", "It is left out."),
        ("%E2%80%A6", "cut short"),
    ],
)
def test_what_cannot_be_read_is_shown_as_it_came(app, ending, words):
    app.open(SENT + ending)
    assert words in app.notices
    assert app.site + SENT + ending in app.notices


def test_the_stand_in_that_is_named_is_the_one_shown(app):
    assert "shows tau = 0.01 instead" in app.open("?lesson=bit&step=2&tau=abc").notices
    assert app.link["tau"] == "0.01"


def test_the_bare_address_opens_with_punctuation_on_its_end(app):
    assert app.open(").").notices == ""
    assert app.page.url.startswith(app.site + "?")
