"""What a newcomer is told."""

from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.help import TERMS
from tests.support.stock_page import VIEWS


def test_the_welcome_leaves_explore_whole_and_stays_away_once_closed(app):
    app.open()
    for words in ("gene", "mutual information"):
        expect(app("#welcome")).to_contain_text(words)
    for part in app("#welcome, #view-explore .panel, #readout, #controls .slider").all():
        expect(part).to_be_in_viewport(ratio=1)
    for query in ("?embed=1", "?present=1"):
        expect(app.open(query)("#welcome")).to_be_hidden()
    app.open().click("#welcome-close")
    expect(app("#welcome")).to_be_hidden()
    expect(app.open()("#welcome")).to_be_hidden()


def test_on_a_phone_the_welcome_leads_into_the_first_lesson(phone):
    phone.open()
    for part in ("#welcome", "#readout", '#tabs [data-view="help"]'):
        expect(phone(part)).to_be_in_viewport(ratio=1)
    phone("#welcome-lesson").tap()
    assert phone.link["lesson"] == "bit"
    expect(phone("#welcome")).to_be_hidden()


def test_help_explains_beside_working_controls(app):
    app.open().click("#welcome-help")
    shown = app("#view-help")
    titles = [view.title for name, view in VIEWS.items() if name != "help"]
    assert {*titles, *TERMS, "Ctrl+Z"} <= set(shown.locator("dt").all_inner_texts())
    expect(shown).to_contain_text(f"infodyn {infodyn.__version__}")
    expect(shown.get_by_role("link")).to_have_attribute("href", "https://arxiv.org/abs/1302.4772")
    expect(app("#help-timeline svg")).to_be_in_viewport(ratio=1)
    app.type("rate-s_m", "0.25")
    expect(app('#help-network [data-rate="s_m"]')).to_contain_text("0.25")
