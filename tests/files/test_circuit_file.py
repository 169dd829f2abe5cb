import json
from dataclasses import replace
from pathlib import Path

import pytest

import infodyn
from infodyn.cli import main
from infodyn.files.circuit_file import SavedCircuit, read_circuit, write_circuit
from infodyn.optima.models import MODELS

# Never edit the sample: it stands for the files that people already have.
SAMPLE = Path(__file__).with_name("version-1.json")
TEXT = SAMPLE.read_text("utf-8")
RATES = {"u_m": 0.1715728752538097, "d_p": 0.1, "r_m": 1, "r_p": 0.75, "s_m": 1e-5}
P0 = (0.5, 0.125, 0.0, 0.375)
CIRCUIT = SavedCircuit("C~", 0.5, infodyn.Rates(**RATES), P0)


def changed(**changes):
    values = json.loads(TEXT) | changes
    return json.dumps({key: value for key, value in values.items() if value is not ...}).encode()


def test_version_1_is_read_and_written():
    assert read_circuit(SAMPLE.read_bytes()) == CIRCUIT
    assert write_circuit(CIRCUIT) == TEXT


def test_version_3_has_the_worst_start(capsys):
    sample = SAMPLE.with_name("version-3.json")
    saved = read_circuit(sample.read_bytes())
    assert write_circuit(saved) == sample.read_text("utf-8")
    assert main(["evaluate", str(sample), "--json"]) == 0
    worst = infodyn.worst_start(saved.rates, saved.tau)
    assert json.loads(capsys.readouterr().out)["p0"] == worst.tolist()


@pytest.mark.parametrize(
    "settings", [{"max_rate": 4.0}, {"story": "p53"}, {"names": {"z": "GFP", "x": "mCherry µ"}}]
)
def test_version_3_keeps_how_the_page_shows_a_circuit(settings):
    circuit = replace(CIRCUIT, page_settings=settings)
    text = write_circuit(circuit)
    assert json.loads(text) == json.loads(TEXT) | settings | {"version": 3}
    assert read_circuit(text.encode()) == circuit


def test_version_4_has_the_typed_time():
    sample = SAMPLE.with_name("version-4.json")
    saved = read_circuit(sample.read_bytes())
    assert (saved.unit, saved.page_settings) == ("min", {"read_at": 20})
    assert write_circuit(saved) == sample.read_text("utf-8")


def test_version_2_has_a_unit_or_rates_above_1(capsys):
    sample, rates = (
        SAMPLE.with_name("version-2.json"),
        {"u_m": 0.5, "d_p": 0.5, "r_m": 2.5, "r_p": 2.5},
    )
    circuit = SavedCircuit("C", 1.0, infodyn.Rates(**rates), "stationary", "min")
    assert read_circuit(sample.read_bytes()) == circuit
    assert write_circuit(circuit) == sample.read_text("utf-8")
    without_unit = replace(circuit, unit="none")
    assert json.loads(write_circuit(without_unit))["version"] == 2
    assert read_circuit(write_circuit(without_unit).encode()) == without_unit
    assert main(["evaluate", str(sample), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["unit"] == "min"


def test_rounded_probabilities_are_normalized():
    assert read_circuit(changed(p0=[0.499, 0, 0, 0.499])).p0 == (0.5, 0, 0, 0.5)


@pytest.mark.parametrize("model", MODELS)
def test_every_shipped_optimum_survives_a_file(model):
    hull = infodyn.hull(model)
    for index, tau in enumerate(hull.tau.tolist()):
        p0 = "stationary" if hull.p0 is None else tuple(hull.p0[index].tolist())
        circuit = SavedCircuit(model, tau, infodyn.Rates.from_array(hull.rates[index]), p0)
        assert read_circuit(write_circuit(circuit).encode()) == circuit


SAME = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16, big end": f"\ufeff{TEXT}".encode("utf-16-be"),
    "UTF-16, unmarked": TEXT.encode("utf-16-le"),
    "Windows line ends": TEXT.replace("\n", "\r\n").encode(),
    "upper case": TEXT.upper().encode(),
    "tilde on the letter": TEXT.replace("C~", "C̃").encode(),
    "zero rates left out": changed(rates=RATES),
    "exactly 1 MB": TEXT.encode().ljust(1_000_000),
}


@pytest.mark.parametrize("name", SAME)
def test_other_spellings_load_the_same(name):
    assert read_circuit(SAME[name]) == CIRCUIT


REFUSED = [
    (b"", "empty"),
    (" \r\n".encode("utf-16"), "empty"),
    (TEXT.encode().ljust(1_000_001), "larger than 1 MB"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    (bytes(64), "not text"),
    (TEXT.encode("utf-16")[:-1], "not text"),
    (b'<?xml version="1.0"?><sbml/>', "SBML"),
    (TEXT[:60].encode(), "not valid JSON.*line 4"),
    (TEXT.encode() * 2, "not valid JSON"),
    (f"// mine\n{TEXT}".encode(), "line 1, column 1, near .// mine"),
    (b"[" * 900_000, "nested too deeply"),
    (b"[1, 2]", "one JSON object"),
    (changed(format=...), "not a circuit file"),
    (changed(format=["infodyn-circuit"]), "not a circuit file"),
    (changed(version=5, colour="red"), "version 5.*Upgrade"),
    (changed(version=4, read_at=0), "read_at must be between"),
    (changed(version=4, read_at="20 min"), "read_at must be a number"),
    (changed(version=True), "version must be"),
    (changed(version=0), "version must be"),
    (changed(version=...), '"version" is missing'),
    (changed(p0=...), '"p0" is missing'),
    (TEXT.replace('"u_p"', '"u_m"').encode(), "'u_m' is given twice"),
    (changed(TAU=1), "'tau' is given twice"),
    (changed(delay=1), "'delay' is not a known key"),
    (changed(rates={"u_x": 1}), "'u_x' is not a known rate"),
    (changed(rates={}), "rates must be given by name"),
    (changed(rates=[0.1] * 8), "rates must be given by name"),
    (changed(rates={"u_m": float("nan")}), "u_m must be between 0 and 1e.18, not nan"),
    (changed(rates={"u_m": 1e19}), "u_m must be between"),
    (changed(version=2, unit="week"), "unit must be one of none, ms, s, min, h, d"),
    (changed(version=2, unit=["min"]), "unit must be one of"),
    (changed(rates={"u_m": "0.5"}), "u_m must be a number"),
    (TEXT.replace("1e-05", "1e-999").encode(), "too small"),
    (TEXT.replace("1e-05", "9" * 5000).encode(), "must be a number"),
    (changed(tau=float("inf")), "tau must be between"),
    (changed(tau=None), "tau must be a number"),
    (changed(model="D"), "model must be one of"),
    (changed(model="B"), "Model B needs u_m = u_p"),
    (changed(model="A", rates={"s_p": 1}), "Model A needs s_p = 0"),
    (changed(p0=[0.5, 0.5, 0.5, 0]), "sum to 1"),
    (changed(p0=[True, 0, 0, 0]), "entry of p0 must be a number"),
    (changed(p0="good"), "p0 must be"),
    (changed(version=3, max_rate=0.5), "max_rate must be between 1 and"),
    (changed(version=3, story=53), "story must be a text"),
    (changed(version=3, names=["GFP"]), "names must be like"),
    (changed(version=3, names={"y": "GFP"}), "'y' is not a known gene"),
    (changed(version=3, names={"z": "G" * 201}), "name of z must be a text of at most 200"),
]


@pytest.mark.parametrize(("data", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_anything_else_is_refused_with_its_cause(data, cause):
    with pytest.raises(infodyn.InputError, match=cause) as refusal:
        read_circuit(data)
    assert len(str(refusal.value)) < 200


@pytest.mark.parametrize(
    ("flags", "rates", "tau", "p0"),
    [
        ("", RATES, 0.5, P0),
        ("--s_m 0 --u_p 0.5", RATES | {"s_m": 0, "u_p": 0.5}, 0.5, P0),
        ("--tau 2 --p0 stationary", RATES, 2, None),
    ],
)
def test_evaluate_reads_a_file_and_flags_override_it(capsys, flags, rates, tau, p0):
    assert main(["evaluate", str(SAMPLE), *flags.split(), "--json"]) == 0
    (delay,) = json.loads(capsys.readouterr().out)["delays"]
    assert delay["bits"] == infodyn.rescaled_information(rates, tau, p0)


def test_evaluate_names_the_file_that_it_cannot_use(capsys, tmp_path):
    (tmp_path / "new.json").write_bytes(changed(version=5))
    for path in (tmp_path / "new.json", tmp_path / "absent.json", tmp_path):
        assert main(["evaluate", str(path)]) == 2
        printed = capsys.readouterr()
        assert str(path) in printed.err
        assert printed.out == ""
