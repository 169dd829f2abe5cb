"""Tables that are sent to be read or fitted: their limits, and their privacy."""

import base64
import gzip
import io
import shlex

import pytest

import infodyn
from infodyn.dashboard.data import callbacks, jobs
from infodyn.dashboard.data.jobs import example_csv
from infodyn.server import uploads
from infodyn.server.jobs import worker
from infodyn.tables.limits import MAX_UPLOAD_BYTES, SERVER_LIMITS
from infodyn.tables.pipeline import read_sources
from infodyn.tables.plan import PARTS
from tests.support.client import http
from tests.support.layouts import CASES, LAYOUTS, READABLE
from tools.serving import dashboard

SECRET = "unpublished"
TABLE = "\n".join(example_csv().replace("GFP", SECRET).splitlines()[:1502]).encode()
OPTIONS = {
    "choices": {"input": ["3"], "output": ["4"]},
    "tau": 1,
    "scale_cells": False,
    "for_page": False,
}
FILES = [["run.csv", base64.b64encode(TABLE).decode()]]


def posted(client, route="/api/v1/fit", table=TABLE, **fields):
    return client.post(route, data={"file": (io.BytesIO(table), "run.csv"), **fields})


def test_the_api_gives_the_librarys_fit_and_keeps_nothing(tmp_path):
    (tmp_path / "run.csv").write_bytes(TABLE)
    (kept := tmp_path / "server").mkdir()
    with dashboard({"INFODYN_CACHE_DIR": str(kept / "cache"), "TMPDIR": str(kept)}) as server:
        files = {"file": (f"{SECRET}.csv", TABLE.ljust(600_000, b"\n"))}
        good, bad = (
            http(
                "POST",
                f"{server.url}api/v1/fit",
                files=files,
                data={"input": SECRET, "output": name},
            )
            for name in ("RFP", "absent")
        )
        assert SECRET not in server.log.read_text()
        assert not any(
            SECRET.encode() in file.read_bytes() for file in kept.rglob("*") if file.is_file()
        )
    expected = infodyn.fit(infodyn.read_traces(tmp_path / "run.csv", input=3, output=4)).to_dict()
    assert good.json().keys() == expected.keys()
    assert good.json()["rates"] == pytest.approx(expected["rates"], abs=1e-6)
    assert (bad.status_code, bad.json()["field"]) == (400, "output")


def previewed(names, choices):
    files = [[name, base64.b64encode((LAYOUTS / name).read_bytes()).decode()] for name in names]
    answer = jobs.read_job(files, OPTIONS | {"choices": choices})
    return answer["results"] | answer["form"]


def changed(preview, changes):
    choices = callbacks.apply_changes(preview["choices"], changes)
    return {name: texts for name, texts in choices.items() if name in PARTS}


@pytest.mark.parametrize("name", READABLE)
def test_the_page_reads_each_layout_with_no_choice_or_after_one_answer(name):
    files, expected = CASES[name]["files"], CASES[name]["expected"]
    preview = previewed(files, {})
    if "problem" in preview:
        preview = previewed(files, changed(preview, preview["answers"][0]))
    # Where nothing is named, the first two columns are offered as the channels.
    if "cells" in expected and "headerless" not in name:
        assert preview["size"].startswith(f"{expected['cells']} cell")
    assert {"input", "output"} <= {
        role for one in preview["tables"] for role in one["roles"]
    } or "readings" in preview["tables"][0]["roles"]


@pytest.mark.parametrize(
    "name", ["pandas-multiindex.csv", "plate-stacked-blocks.csv", "channel-in-rows.csv"]
)
def test_any_option_of_any_menu_gives_a_reading_or_says_why_not(name):
    preview, outcomes = previewed([name], {}), set()
    for menu in preview["menus"]:
        for option in menu["options"][:5]:
            try:
                answer = previewed([name], changed(preview, option["changes"]))
                outcomes.add("size" if "size" in answer else "problem")
            except infodyn.InputError:
                outcomes.add("problem")
    assert outcomes == {"size", "problem"}


def test_the_routes_advice_works_as_it_is_spelled(client):
    table = TABLE.replace(b"cell,", b"individual,")
    refusal = posted(client, table=table, input=SECRET, output="RFP")
    words = shlex.split(refusal.json["error"].split("`")[1])
    assert (refusal.status_code, words) == (400, ["--form-string", "cell=individual"])
    assert (
        posted(client, "/_data/read", table, cell="individual")
        .json["results"]["size"]
        .startswith("10 cells")
    )


@pytest.mark.parametrize(
    ("table", "status"),
    [
        (lambda: bytes(MAX_UPLOAD_BYTES + 1), 413),
        (lambda: bytes(2 * MAX_UPLOAD_BYTES), 413),
        (lambda: gzip.compress(bytes(SERVER_LIMITS.unpacked_bytes + 1), 1), 400),
    ],
)
def test_too_much_is_refused_with_the_way_out(client, table, status):
    refusal = posted(client, table=table())
    assert (refusal.status_code, "infodyn fit FILE" in refusal.json["error"]) == (status, True)


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"colour": "red"}, "colour"),
        ({"tau": "0"}, "tau"),
        ({"where": "class"}, "where"),
        ({"decimal": "x"}, "decimal"),
        ({"header": "one"}, "header"),
        ({"align": "perhaps"}, "align"),
    ],
)
def test_a_bad_field_is_named(client, fields, named):
    refusal = posted(client, **fields)
    assert (refusal.status_code, refusal.json["field"]) == (400, named)


def test_a_long_table_is_fitted_in_part_and_says_so(monkeypatch):
    monkeypatch.setattr(jobs, "MAX_FITTED_FRAMES", 800)
    answer = jobs.fit_job(FILES, OPTIONS)
    assert (answer["cells"], answer["frames"]) == (6, 800)
    assert "800 of the 1,500 frames, from 6 cells" in answer["warnings"][-1]


def test_an_upload_waits_its_turn_while_others_fill_the_room(client, monkeypatch):
    monkeypatch.setattr(uploads, "_MAX_HELD_BYTES", len(TABLE))
    refusal = posted(client)
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (429, "1")


def test_two_files_of_one_name_keep_their_order():
    texts = (f"frame,a,b\n1,{low},{low + 1}\n2,{low + 1},{low}\n3,{low},{low}\n" for low in (0, 5))
    files = [["Results.csv", base64.b64encode(text.encode()).decode()] for text in texts]
    traces = read_sources(*jobs._open_upload(files, {"choices": {}}))
    assert (traces.names, traces.readings.min(axis=1).tolist()) == (
        ("Results (1)", "Results (2)"),
        [0, 5],
    )


def test_a_crash_is_reported_without_the_data(monkeypatch):
    monkeypatch.setattr(jobs, "fit", lambda traces, **_: {}[traces.names])
    report = worker.run_job("fit", [FILES, OPTIONS])["crash"]
    assert ("KeyError" in report, SECRET in report) == (True, False)


def test_a_failing_callback_logs_nothing_of_the_results(client, caplog):
    outputs = [{"id": "data-download", "property": "data"}]
    clicks = [
        {"id": f"data-{name}", "property": "n_clicks", "value": 1} for name in ("report", "csv")
    ]
    broken = {"presentation": {SECRET: 1, "padding": "x" * 100_000}}
    body = {
        "output": "data-download.data",
        "outputs": outputs[0],
        "inputs": clicks,
        "state": [{"id": "data-results", "property": "data", "value": broken}],
        "changedPropIds": ["data-report.n_clicks"],
    }
    assert client.post("/_dash-update-component", json=body).status_code == 200
    assert ("UndefinedError in the Data view" in caplog.text, SECRET in caplog.text) == (
        True,
        False,
    )
