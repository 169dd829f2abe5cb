"""The page reads text and checks goals as Python does."""

import math
import random

import pytest

from infodyn import InputError
from infodyn.circuit.parsing import parse_number, parse_numbers
from infodyn.circuit.validation import as_start
from infodyn.dashboard.lessons.goals import parse_condition
from infodyn.optima.models import MODELS
from tests.support.driver import Driver
from tests.support.shared_cases import FITS, GOALS, REFERENCES, TYPED

PARSERS = {
    "numbers": ("state/fields", "m.parseNumber('field', text, [-Infinity, Infinity])"),
    "rates": ("state/fields", "m.parseRate('field', text)"),
    "starts": ("state/fields", "m.parseDistribution('field', text)"),
    "models": ("state/fields", f"m.parseChoice('field', text, {list(MODELS)})"),
    "units": ("state/unit-fields", "m.parseUnit('field', text)"),
}


@pytest.fixture(scope="module")
def app(desktop, site):
    with Driver(desktop.new_page(), site) as driver:
        yield driver.open()


def read_by_page(app, kind, texts):
    module, call = PARSERS[kind]
    refusal = "if (error.message.includes('field')) return null; throw error;"
    script = f"arg.map(text => {{ try {{ return {call}; }} catch (error) {{ {refusal} }} }})"
    return app.call(module, script, list(texts))


def agree(one, other):
    if isinstance(one, list) and isinstance(other, list):
        return all(math.isclose(a, b, rel_tol=1e-15) for a, b in zip(one, other, strict=True))
    return one == other or (None not in (one, other) and float(one) == float(other))


@pytest.mark.parametrize("kind", TYPED)
def test_typed_text(app, kind):
    texts, meanings = zip(*TYPED[kind], strict=True)
    for text, meaning, read in zip(texts, meanings, read_by_page(app, kind, texts), strict=True):
        assert agree(read, meaning), text


@pytest.mark.parametrize(
    ("kind", "parse"),
    [
        ("numbers", lambda text: parse_number("field", text)),
        ("starts", lambda text: as_start(parse_numbers("field", text, 4)).tolist()),
    ],
)
def test_mistyped_text(app, kind, parse):
    rng, marks = random.Random(0), "0019.,,eE+-−//  ;()[]０５．٣\t\n\u00a0\ufeff\x1c"
    texts = []
    for text, _ in TYPED[kind] * 60:
        at = rng.randint(0, len(text))
        texts.append(text[:at] + rng.choice(marks) + text[at + rng.randint(0, 1) :])
    accepted = 0
    for text, read in zip(texts, read_by_page(app, kind, texts), strict=True):
        try:
            assert agree(read, parse(text)), text
            accepted += 1
        except InputError:
            assert read is None, text
    assert accepted > 100


def test_goals(app):
    for scene, key, line, is_met in GOALS:
        case = [parse_condition(key, line)._asdict(), scene.to_dict()["state"]]
        assert app.call("lessons/goals", "m.check(...arg).met", case) == is_met, (key, line)


def test_models(app):
    for rates, letters in FITS:
        script = "[...'ABC'].filter(model => m.modelThatFits(model, arg) === model).join('')"
        assert app.call("state/models", script, rates.to_array().tolist()) == letters
    for model, start, reference in REFERENCES:
        circuit = {"model": model, "start": start}
        assert app.call("state/models", "m.referenceModel(arg)", circuit) == reference
