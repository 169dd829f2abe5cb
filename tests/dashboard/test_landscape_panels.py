"""What Landscape's callbacks answer, with no browser."""

import json

import numpy as np
import pytest
from plotly.graph_objects import Figure

import infodyn
from infodyn.circuit.checked import named_start
from infodyn.dashboard.landscape import panels, points
from infodyn.dashboard.landscape.axes import (
    GROUPS,
    POINTS,
    axis_around,
    central_decade,
    chosen_groups,
)
from infodyn.dashboard.presets import PRESETS
from infodyn.optima.models import MODELS
from infodyn.server.app import create_server
from infodyn.server.settings import Settings
from tests.support.samples import GENERIC, UNEVEN_START, activator, push_pull, scaled


def circuit(rates, tau=1, start="stationary", model="C", unit="none"):
    rates = infodyn.Rates(**rates).to_dict()
    try:
        p0 = named_start(start, rates, tau).tolist() if isinstance(start, str) else list(start)
    except infodyn.UndefinedError:
        p0 = None
    kind = start if isinstance(start, str) else "custom"
    return {"model": model, "tau": tau, "unit": unit, "rates": rates, "start": kind, "p0": p0}


def map_panel(data, *choices):
    return panels.map_panel(data, central_decade(infodyn.Rates(**data["rates"])), *choices)


def curves(figure):
    return {trace["name"]: np.array(trace["y"]) for trace in figure["data"]}


AWKWARD = [
    *(circuit(one.rates.to_dict(), one.tau, one.p0 or "stationary", one.model) for one in PRESETS),
    circuit({}),
    circuit(push_pull(0), start="best"),
    circuit(push_pull(0), start=UNEVEN_START),
    circuit(dict.fromkeys(GENERIC, 1), start="worst"),
    circuit(scaled(GENERIC, 1e18), 10, unit="ms"),
    circuit(scaled(GENERIC, 1e-30), 0.01, [1, 0, 0, 0], unit="d"),
    circuit(push_pull(1e-30)),
]


@pytest.mark.parametrize("number", range(len(AWKWARD)))
def test_every_circuit_gets_valid_figures_and_captions(number):
    hold, color = ("tau", "t")[number % 2], ("bits", "lambda", "entropy")[number % 3]
    figure, caption, shown = map_panel(AWKWARD[number], "auto", "auto", color, hold)
    answers = [figure, caption, *panels.other_panels(AWKWARD[number], hold)]
    json.dumps([answers, shown], allow_nan=False)
    for figure, caption in zip(answers[::2], answers[1::2], strict=True):
        assert Figure(figure).data or figure["layout"]["annotations"]
        assert (caption.endswith("."), "nan" in caption.split()) == (True, False)


def test_the_view_draws_the_figure_of_the_library():
    figure, _, shown = map_panel(circuit(push_pull(0.12), 0.7), "auto", "auto", "bits", "tau")
    assert (shown["x"], shown["y"]) == (("u_m", "d_p"), ("r_m",))
    heatmap = figure["data"][0]
    assert len(heatmap["x"]) == len(heatmap["y"]) == 101
    axes = [(shown[key], heatmap[key]) for key in "xy"]
    assert Figure(figure).data == infodyn.landscape(push_pull(0.12), 0.7, *axes).figure().data


@pytest.mark.parametrize("model", ["A", "B", "C"])
def test_any_two_choices_give_two_axes_that_keep_the_ties(model):
    choices = ["auto", *map(",".join, GROUPS)]
    for x, y in zip(choices * 2, choices + choices[::-1], strict=True):
        across, up, _ = chosen_groups(MODELS[model], infodyn.Rates(**activator(0.2)), x, y)
        assert not set(across) & set(up)
        for axis in (across, up):
            assert set(axis) == {
                n for tie in MODELS[model].groups if set(tie) & set(axis) for n in tie
            }
            assert axis


@pytest.mark.parametrize("point", [(0, 0), (30, 60), (100, 100)])
def test_an_axis_has_the_present_value_and_stays_when_one_of_its_points_is_loaded(point):
    figure, _, shown = map_panel(circuit(push_pull(0.12)), "u_m,d_p", "r_m,r_p", "bits", "tau")
    across, up = (figure["data"][0][key] for key in "xy")
    assert (0.12 in across, len(across)) == (True, POINTS)
    moved = infodyn.Rates(**push_pull(across[point[0]], up[point[1]]))
    for names, values in ((shown["x"], across), (shown["y"], up)):
        again = axis_around(moved, names, central_decade(moved, shown))
        assert again.values == pytest.approx(values, rel=1e-12)
    assert central_decade(infodyn.Rates(**push_pull(1, 5), s_m=1), shown) == 1


def test_a_caption_says_only_what_the_map_shows():
    def caption(data, color="bits"):
        return map_panel(data, "auto", "auto", color, "tau")[1]

    assert "On the line" in caption(circuit(push_pull(0.12)))
    assert "Nothing here oscillates" in caption(circuit(activator(0.2), model="A"))
    assert "u_p = d_m = s_m = s_p = 0" in caption(circuit(push_pull(0.12)), "entropy")


def test_a_held_time_is_kept_when_a_point_is_loaded_or_a_remark_says_why_not():
    *_, shown = map_panel(circuit(push_pull(0.12)), "u_m,d_p", "r_m,r_p", "bits", "t")
    changes, remark = points.changes_for(shown, [0.3, None])
    t = changes["tau"] / infodyn.relaxation_rate(push_pull(0.12) | changes["rates"])
    assert (t, remark) == (pytest.approx(1 / infodyn.relaxation_rate(push_pull(0.12))), "")
    changes, remark = points.changes_for(shown, [1e-5, None])
    assert (changes["tau"], "beyond the slider" in remark) == (0.01, True)


@pytest.mark.parametrize("start", ["stationary", (0.97, 0.01, 0.01, 0.01), "best", "worst"])
def test_the_stationary_and_the_present_start_lie_inside_the_band(start):
    lopsided = push_pull(0.2) | {"u_m": 0.002}
    drawn = curves(panels.other_panels(circuit(lopsided, start=start), "tau")[2])
    lowest = drawn.get("at other odds", drawn["worst"])
    for name in {"stationary", "this start"} & drawn.keys():
        assert ((lowest - 1e-9 <= drawn[name]) & (drawn[name] <= drawn["best"] + 1e-9)).all()


def test_the_tightest_rate_is_first_and_the_cost_is_marked_at_the_readout():
    bars, caption, _, _, cost, words = panels.other_panels(circuit(GENERIC, 1, UNEVEN_START), "t")
    ranges = infodyn.tolerances(GENERIC, 1, UNEVEN_START, fixed="t")
    room = {
        name: min(1 - low / GENERIC[name] if low else np.inf, high / GENERIC[name] - 1)
        for name, (low, high) in ranges.items()
    }
    order = [row["rate"] for row in bars["layout"]["meta"]["rows"]]
    assert order == sorted(room, key=room.get)
    assert f"tightest is {order[0]}" in caption
    nats = infodyn.entropy_production(GENERIC, 1 / infodyn.relaxation_rate(GENERIC), UNEVEN_START)
    assert (curves(cost)["readout"], f"{nats:.3g} nats" in words) == (pytest.approx(nats), True)


def test_another_worker_answers_from_the_cache_and_bad_requests_are_refused(tmp_path, monkeypatch):
    def ask(client, data, x="auto"):
        dependencies = client.get("/_dash-dependencies").json
        (callback,) = (one for one in dependencies if "landscape-map.figure" in one["output"])
        values = zip(callback["inputs"], [data, x, "auto", "bits", "tau"], strict=True)
        outputs = (one.split(".") for one in callback["output"].strip(".").split("..."))
        body = {
            "output": callback["output"],
            "outputs": [{"id": name, "property": prop} for name, prop in outputs],
            "inputs": [one | {"value": value} for one, value in values],
            "state": callback["state"],
        }
        return client.post("/_dash-update-component", json=body)

    one, other = (create_server(Settings(cache_dir=tmp_path)).test_client() for _ in range(2))
    for data, x, cause in [
        (None, "auto", "not a circuit"),
        (circuit(GENERIC) | {"tau": 1e9}, "auto", "tau must be"),
        (circuit(GENERIC) | {"rates": [[1] * 8] * 9}, "auto", "one circuit"),
        (circuit(GENERIC), "q", "not an axis"),
    ]:
        assert cause in ask(one, data, x).json["sideUpdate"]["infodyn-error"]["data"]["cause"]
    assert "limit is 64000 bytes" in ask(one, circuit(GENERIC), "x" * 70_000).json["error"]

    first = ask(one, circuit(GENERIC)).json
    monkeypatch.delattr(panels, "map_panel")
    assert ask(other, circuit(GENERIC)).json == first
    assert first["response"]["landscape-map"]["figure"]["data"]


@pytest.mark.parametrize("tau", [0.3, 1, 2])
@pytest.mark.parametrize("axes", [("u_m", "d_p"), ("auto", "auto"), ("u_m,d_p", "r_m,r_p")])
def test_the_star_reaches_the_known_optimum_under_the_ceiling(axes, tau):
    figure, _, shown = panels.map_panel(circuit(push_pull(0.12), tau), 0, *axes, "bits", "tau", 1)
    star = next(trace for trace in figure["data"] if trace["name"] == "best here")
    point = points.clicked(shown, {"customdata": star["customdata"][0]})
    rates = push_pull(0.12) | points.changes_for(shown, point)[0]["rates"]
    best = infodyn.hull("C").at(tau).bits
    assert infodyn.rescaled_information(rates, tau) == pytest.approx(best, rel=1e-5)
    assert max(rates.values()) <= 1
    assert "ceiling" in [trace["name"] for trace in figure["data"]]


def test_the_boxes_take_a_rate_with_a_unit():
    data = circuit(push_pull(0.12)) | {"unit": "h"}
    *_, shown = map_panel(data, "auto", "auto", "bits", "tau")
    assert points.typed(shown, "2/min", "1/4 per h") == [120, 0.25]
    with pytest.raises(infodyn.InputError, match="Choose a unit"):
        points.typed(shown | {"circuit": circuit(push_pull(0.12))}, "2/min", "")
