"""The examples in the manual print what it says they print."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import infodyn
from infodyn.cli import main

DOCS = Path(__file__).parents[1] / "docs"


def blocks(page, language):
    text = (DOCS / page).read_text("utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["library.md", "traces.md"])
def test_library_examples(page):
    examples = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    result = runner.run(test)
    assert result.attempted > 0
    assert result.failed == 0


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
