import pytest

from infodyn import InputError
from infodyn.circuit.parsing import parse_number, parse_numbers, parse_rate
from infodyn.circuit.units import parse_unit
from infodyn.circuit.validation import as_start
from infodyn.optima.models import get_model
from tests.support.shared_cases import TYPED

PARSERS = {
    "numbers": ("u_m", lambda text: parse_number("u_m", text)),
    "rates": ("u_m", lambda text: parse_rate("u_m", text)),
    "starts": ("p0", lambda text: as_start(parse_numbers("p0", text, 4)).tolist()),
    "models": ("model", lambda text: get_model(text).name),
    "units": ("unit", parse_unit),
}


@pytest.mark.parametrize(
    ("kind", "text", "meaning"), [(kind, *case) for kind in TYPED for case in TYPED[kind]]
)
def test_typed_text_is_read_or_its_field_is_named(kind, text, meaning):
    field, parse = PARSERS[kind]
    if meaning is None:
        with pytest.raises(InputError, match=field) as caught:
            parse(text)
        assert caught.value.field == field
    else:
        assert parse(text) == (pytest.approx(meaning, 1e-15, 0) if kind == "starts" else meaning)


def test_a_rate_that_would_round_to_zero_is_refused():
    with pytest.raises(InputError, match="too small"):
        parse_number("u_m", "1e-400")


@pytest.mark.parametrize("text", ["2.5/min", "30 / h", "20 min"])
def test_a_number_with_a_unit_gets_advice(text):
    with pytest.raises(InputError, match="Leave the unit out"):
        parse_number("u_m", text)


def test_a_long_mistake_gives_a_short_message():
    with pytest.raises(InputError) as caught:
        parse_number("u_m", "x\n" * 10_000)
    assert len(str(caught.value)) < 120
    assert "\n" not in str(caught.value)
