"""A teacher's own lessons: the format, and what a faulty file is told."""

import re

import pytest

import infodyn
from infodyn.dashboard.lessons.goals import QUANTITIES
from infodyn.dashboard.lessons.loader import SHIPPED, lessons_data, parse_lesson, read_lesson
from infodyn.dashboard.lessons.scene import SCENE_KEYS
from tests.support.manual import DOCS
from tests.support.scenes import SAMPLE, Circuit, words

TEXT = SAMPLE.read_text("utf-8")


def test_version_1_loads_for_ever():
    lesson = read_lesson(SAMPLE)
    first, pause, best, challenge = lesson["steps"]
    assert lesson["title"] == "Repression: saying no"

    before, after = Circuit(first["scene"]), Circuit(first["reveal"]["scene"])
    assert before.rates.to_array().tolist() == [0.1, 0.1, 0.1, 0.1, 1, 1, 0, 0]
    assert after.rates.to_array().tolist() == [0.1, 0.1, 0.1, 0.1, 0, 0, 1, 1]
    assert (after.model, after.tau, after.p0) == ("B", 0.5, None)
    assert [part["id"] for part in first["scene"]["watch"]] == ["panel-joint", "rate-r_m"]
    text = words(first["text"])
    assert f"carries {before.bits:.3f} bit at t = 2.5 and {before.at(0):.3f} at once" in text
    assert "<b>Raw HTML</b> stays text, as does {{bits}} in code" in text
    assert first["predict"]["choices"] == ["It falls", "It stays the same"]
    assert first["predict"]["answer"] == 1
    agreement = infodyn.joint_distribution(after.rates, 2.5).trace()
    assert words(first["reveal"]["text"]) == (
        f"This repressor agrees {agreement:.0%} of the time, and not {1 - agreement:.0%}."
    )

    assert pause["scene"] == first["reveal"]["scene"]
    assert [node["tag"] for node in pause["text"]] == ["table", "ol"]

    optimum, state = infodyn.hull("C~").at(1), best["scene"]["state"]
    assert (Circuit(best["scene"]).rates, state["start"]) == (optimum.rates, optimum.p0)
    assert state["panels"] == ["controls", "readout", "population"]
    assert [state[key] for key in ("view", "hulls", "scale")] == ["cells", "all", "log"]
    assert state["follow"] is True
    assert words(best["text"]) == f"It has 100% of {optimum.bits:.3g} bit. Absorbing: yes."

    assert [(c["quantity"], c["relation"], c["target"]) for c in challenge["goal"]] == [
        ("share", "least", 0.5),
        ("u_m", "most", 0.9),
        ("topology", "is", "repressor"),
        ("absorbing", "is", False),
        ("tau", "is", 2),
    ]
    assert words(challenge["hint"]) == "Choose the Best start."


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings_and_line_ends_load_the_same(tmp_path, encoding, newline):
    path = tmp_path / "saved.md"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_lesson(path) == read_lesson(SAMPLE)


def test_pasted_no_break_spaces_are_spaces(tmp_path):
    path = tmp_path / "pasted.md"
    path.write_text(TEXT.replace(" ", "\N{NO-BREAK SPACE}"), "utf-8")
    assert read_lesson(path) == read_lesson(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("---\nformat", "format", "line 1: A lesson starts with format and title"),
        ("format: 1", "format: 2\nnew: key", "reads format 1, not '2'"),
        ("format: 1\n", "", "needs “format: 1”"),
        ('"Repression: saying no"', "Repression: no", "line 3: This is not valid YAML"),
        ('"Repression: saying no"', "", "title needs a value"),
        ("## The opposite", "# The opposite", "line 7: Put all text in steps"),
        ("tau: 0.5", "tau: 0.5\nTau: 1", "line 12: 'tau' is given twice"),
        ("tau: 0.5", "tua: 0.5", "line 9: 'tua' is not known here"),
        ("tau: 0.5", "tau: 50", "tau must be"),
        ("tau: 0.5", "tau: .nan", "tau must be a number"),
        ("tau: 0.5", "tau: [1]", "tau must be one value"),
        ("tau: 0.5", "tau: \x07", "control character"),
        ("saying no", "\\ud800", "an escape that is no character"),
        ("saying no", "\\UFFFFFFFF", "an escape that is no character"),
        ("tau: 0.5", "tau: &a [1]\np0: [*a, *a]", "aliases and tags are not allowed"),
        ("tau: 0.5", "tau: !!python/name:print", "aliases and tags are not allowed"),
        pytest.param("tau: 0.5", "tau: " + "[" * 9000, "nested too deeply", id="deep-yaml"),
        pytest.param("Well done.", ">" * 9000 + " a", "nested too deeply", id="deep-quotes"),
        ("```settings\nmodel: B\n", "```yaml\nmodel: B\n", "line 9: Open settings with"),
        ("model: B\n", "model: D\n", "model must be one of"),
        ("d_m: 1/10", "u_p: 0.2", "Model B ties u_m, u_p"),
        ("d_m: 1/10", "d_m: 0,1", "'1' is not known here"),
        ("model: B~", "model: A~", "Model A~ holds s_m at 0"),
        ("0.5, 0, 0, 0.5", "0.5, 0, 0, 0.6", "p0 must"),
        ("tau: 1\n", "tau: 1.234\n", "use 1.23, not 1.234"),
        ("panels: population", "panels: hull", "panels must be one of cell,"),
        ("watch: bits", "watch: spectrum", "watch must be one of network, joint,"),
        ("{{t}}", "{{__class__}}", "line 17: A placeholder opens"),
        ("{{t}}", "{{1+1}}", "line 17: '1+1' is not a placeholder"),
        ("{{t}}", "{{before.t}}", "only under Reveal"),
        ("u_m: 0.1, d_m: 1/10", "u_m: 0", "'{{bits}}' has no value"),
        ("https://arxiv.org", "JavaScript:alert", "line 18: A link must be http, https or"),
        ("See [the", "See ![the", "cannot show an image"),
        ("[x]", "[ ]", "line 20: Predict ends in a list"),
        ("[ ]", "[x]", "with one marked"),
        ("### Hint", "### Tip", "Predict, Reveal, Why or Hint, not 'Tip'"),
        ("## The opposite", "## First\n### Why\n## The opposite", "Why explains a Reveal"),
        ("watch: bits", "controls: [u_m, colour]", "controls must be one of u_m,"),
        ("### Hint", "### Reveal", "has Reveal twice"),
        ("### Hint", "### Predict", "a goal or a Predict, not both"),
        ("### Predict", "### Hint", "Predict and Reveal go together"),
        ("at least 50%", "at least 0.5", "share takes a percentage"),
        ("at least 50%", "50%", "must be like “at least 0.5”"),
        ("at least 50%", "at least 0%", "meets the goal already"),
    ],
)
def test_a_fault_is_named(old, new, cause):
    assert old in TEXT
    with pytest.raises(infodyn.InfodynError, match=re.escape(cause)):
        parse_lesson(TEXT.replace(old, new, 1))


def test_faulty_files_are_reported_while_the_others_load(tmp_path, caplog):
    good = TEXT.encode()
    files = {
        "Week 10.md": good,
        "week 2.markdown": good,
        "week 2.md": good,
        "hull.md": good,
        "notepad.md.txt": good,
        "empty.md": b"\n",
        "huge.md": good + b"a" * 100_000,
        "latin.md": "café".encode("cp1252"),
        "._hidden.md": b"\0",
        "picture.png": b"\0",
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "folder.md").mkdir()
    data = lessons_data(tmp_path)
    assert [lesson["name"] for lesson in data["all"]] == [*SHIPPED, "week 2", "week 10"]
    assert data["all"][SHIPPED.index("hull")]["title"] == "Repression: saying no"
    causes = {
        "empty.md": "is empty",
        "folder.md": "not an ordinary file",
        "huge.md": "larger than 100 kB",
        "latin.md": "Save it as UTF-8",
        "notepad.md.txt": "ends in .md",
        "week 2.md": "already the lesson",
    }
    assert [fault["file"] for fault in data["faults"]] == list(causes)
    for fault in data["faults"]:
        assert causes[fault["file"]] in fault["cause"]
        assert f"{fault['file']}: {fault['cause']}" in caplog.text


@pytest.mark.parametrize(("folder", "cause"), [("absent", "cannot be read"), ("", "no .md file")])
def test_a_missing_or_empty_folder_is_reported(tmp_path, caplog, folder, cause):
    data = lessons_data(tmp_path / folder)
    assert len(data["all"]) == len(SHIPPED)
    assert cause in data["faults"][0]["cause"]
    assert str(tmp_path) in caplog.text
    assert str(tmp_path) not in str(data)


def test_the_manual_has_a_working_example_and_the_whole_vocabulary():
    manual = (DOCS / "lessons.md").read_text("utf-8")
    example = re.search(r"^````markdown\n(.*?)^````", manual, re.MULTILINE | re.DOTALL)[1]
    assert parse_lesson(example)["steps"][-1]["goal"]
    names = {*SCENE_KEYS, *QUANTITIES} - set(infodyn.Rates().to_dict())
    assert [name for name in names if f"`{name}`" not in manual] == []
