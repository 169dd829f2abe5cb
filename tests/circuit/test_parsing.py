import pytest

from infodyn import InputError
from infodyn.circuit.parsing import parse_number, parse_numbers


@pytest.mark.parametrize(
    "text", ["0.25", "0,25", ".25", ",25", "25e-2", "2,5E−1", "1/4", " 1 / 4 ", "+0.25\n", "0,5/2"]
)
def test_ways_to_write_a_quarter(text):
    assert parse_number("u_m", text) == 0.25


@pytest.mark.parametrize("number", [0.1 + 0.2, 5e-324, 1e300, -1.5])
def test_full_precision_survives(number):
    assert parse_number("t", repr(number)) == number


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        "abc",
        "nan",
        "inf",
        "1e999",
        "1/1e999",
        "1/0",
        "1/2/3",
        "1 2",
        "1_0",
        "0x1",
        "1.2.3",
    ],
)
def test_what_is_not_a_number_names_the_field(text):
    with pytest.raises(InputError, match="u_m must be a number") as caught:
        parse_number("u_m", text)
    assert caught.value.field == "u_m"


def test_a_rate_that_would_round_to_zero_is_refused():
    with pytest.raises(InputError, match="too small"):
        parse_number("u_m", "1e-400")
    assert parse_number("u_m", "0.0e-400") == parse_number("u_m", "0/5") == 0


def test_a_long_mistake_gives_a_short_message():
    with pytest.raises(InputError) as caught:
        parse_number("u_m", "x\n" * 10_000)
    assert len(str(caught.value)) < 120
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "0.5,0,0,0.5",
        " 0.5 , 0, 0 ,0.5 ",
        "1/2,0,0,1 / 2",
        "0,5;0;0;0,5",
        "0,5 0 0 0,5",
        "0,5, 0, 0, 0,5",
        "(0.5, 0, 0, 0.5)",
        "[0.5,0,0,0.5]",
    ],
)
def test_ways_to_write_a_list(text):
    assert parse_numbers("p0", text, 4) == [0.5, 0, 0, 0.5]


@pytest.mark.parametrize("text", ["", "1,0,0", "0,5,0,0,0,5", "1,,0,0", "1;0;0;x", "0,5;0,5"])
def test_what_is_not_a_list_of_four(text):
    with pytest.raises(InputError, match="p0 must be"):
        parse_numbers("p0", text, 4)
