"""Python's side of the shared cases for lessons and models."""

from contextlib import nullcontext

import pytest

from infodyn import InputError
from infodyn.dashboard.lessons.goals import parse_condition, parse_goal
from infodyn.dashboard.lessons.scene import Scene, new_scene
from infodyn.dashboard.lessons.syntax import LessonError
from infodyn.files.circuit_file import SavedCircuit
from tests.support.shared_cases import ACTIVATOR, FITS, GOALS, REFERENCES


@pytest.mark.parametrize(("scene", "key", "line", "is_met"), GOALS)
def test_a_condition_holds_as_on_the_page(scene, key, line, is_met):
    assert parse_condition(key, line).holds(scene) == is_met


def test_a_lesson_opens_if_its_circuit_meets_the_goal_only_within_rounding():
    assert parse_goal({"lambda": "at least 0.2000000001"}, ACTIVATOR)[0]["quantity"] == "lambda"


@pytest.mark.parametrize(("model", "start", "reference"), REFERENCES)
def test_a_share_is_of_the_same_hull_as_on_the_page(model, start, reference):
    assert Scene(model, start=start).reference_model == reference


@pytest.mark.parametrize(("rates", "letters"), FITS)
def test_files_and_lessons_tie_rates_as_the_page_does(rates, letters):
    spelled = {name: repr(rate) for name, rate in rates.to_dict().items()}
    for model in "ABC":
        with nullcontext() if model in letters else pytest.raises(InputError):
            SavedCircuit.from_dict(
                {"model": model, "tau": 1, "rates": rates.to_dict(), "p0": "best"}
            )
        with nullcontext() if model in letters else pytest.raises(LessonError):
            assert new_scene({"model": model, "rates": spelled}).rates == rates
