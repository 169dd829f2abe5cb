"""The examples in the manual print what it says they print."""

import doctest
import re
import shlex

import pytest

import infodyn
from infodyn.cli import main
from infodyn.dashboard.prerender import render_html
from tests.support.manual import DOCS, blocks
from tests.support.stock_page import PAGE, VIEWS
from tools.pictures import PICTURES


@pytest.mark.parametrize("page", ["library.md", "traces.md"])
def test_library_examples(page):
    examples = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    result = runner.run(test)
    assert result.attempted > 0
    assert result.failed == 0


def test_the_readme_adds_a_panel(monkeypatch, tmp_path):
    monkeypatch.setenv("INFODYN_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(infodyn.Dashboard, "run", lambda app: None)
    (source,), program = blocks("../README.md", "python"), {}
    exec(source, program)
    assert 'data-panel="gap"' in program["app"].server.test_client().get("/").text
    assert f"{infodyn.hull('C~').at(1).bits:.3f} bit" in program["compare"]({"tau": 1})


def test_every_public_name_is_in_the_manual():
    text = (DOCS / "library.md").read_text("utf-8")
    assert [name for name in infodyn.__all__ if not re.search(rf"`{name}\b", text)] == []


def test_command_examples(capsys):
    sessions = blocks("cli.md", "console")
    assert sessions
    for session in sessions:
        line, expected = session.split("\n", 1)
        main(shlex.split(line.removeprefix("$ infodyn")))
        printed = capsys.readouterr()
        assert printed.out + printed.err == expected


def links():
    """Every relative link and picture of the manual: its page, its file and its anchor."""
    for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]:
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
            yield page.name, (page.parent / file).resolve() if file else page, anchor


def prose(page):
    return re.sub(r"(?ms)^(`{3,}).*?^\1$", "", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_link_leads_somewhere():
    broken = [
        (page, file.name, anchor)
        for page, file, anchor in links()
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_every_picture_is_shown_is_small_and_is_made_by_the_one_command():
    pictures = set((DOCS / "pictures").iterdir())
    assert pictures == {file for _, file, _ in links() if file.suffix == ".png"}
    assert {picture.stem for picture in pictures} == {*PICTURES, "architecture"}
    assert set(VIEWS) <= set(PICTURES)
    assert max(picture.stat().st_size for picture in pictures) < 100_000


def test_the_list_of_panels_is_that_of_the_page():
    section = prose(DOCS / "dashboard.md").split("## Chosen panels")[1].split("\n## ")[0]
    listed = re.findall(r"`([\w-]+)`", section[section.index("| Explore") :])
    assert sorted(listed) == sorted(re.findall(r'data-panel="([^"]+)"', render_html(PAGE)))


def test_the_architecture_names_files_and_tests_that_exist():
    text, root = (DOCS / "architecture.md").read_text("utf-8"), DOCS.parent
    folders = [root / name for name in ("", "infodyn", "assets/js")]
    paths = re.findall(r"`([\w-]+/[\w/.-]+\.(?:py|mjs|json))`", text)
    assert paths
    assert [path for path in paths if not any((one / path).exists() for one in folders)] == []
    tests = "".join(file.read_text("utf-8") for file in (root / "tests").rglob("test_*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", text) if f"def {name}(" not in tests] == []
