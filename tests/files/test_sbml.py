import libsbml
import numpy as np
import pytest
import roadrunner

import infodyn
from infodyn.files.circuit_file import SavedCircuit
from infodyn.files.sbml import write_sbml

UNEVEN = infodyn.Rates.from_array([0.11, 0.23, 1 / 3, 0.47, 0.59, 1, 2e-5, 0.83])
FROZEN = infodyn.Rates(r_m=1, r_p=0.5)
SPECIES = ["x_off_z_off", "x_off_z_on", "x_on_z_off", "x_on_z_on"]
CUSTOM = (0.1, 0.2, 0.3, 0.4)
CASES = [
    (UNEVEN, "stationary", infodyn.stationary(UNEVEN)),
    (UNEVEN, "best", infodyn.best_start(UNEVEN, 0.5)),
    (UNEVEN, CUSTOM, CUSTOM),
    (FROZEN, CUSTOM, CUSTOM),
]


@pytest.mark.parametrize(("rates", "p0", "start"), CASES)
def test_libsbml_finds_no_fault_and_every_digit(rates, p0, start):
    document = libsbml.readSBMLFromString(write_sbml(SavedCircuit("C~", 0.5, rates, p0)))
    document.checkConsistency()
    assert document.getErrorLog().toString() == ""
    assert document.getLevel() == 3
    model = document.getModel()
    assert {one.getId(): one.getValue() for one in model.getListOfParameters()} == rates.to_dict()
    assert [model.getSpecies(name).getInitialAmount() for name in SPECIES] == list(start)


@pytest.mark.parametrize(("rates", "p0", "start"), CASES)
def test_a_simulator_follows_the_propagator(rates, p0, start):
    simulator = roadrunner.RoadRunner(write_sbml(SavedCircuit("C~", 0.5, rates, p0)))
    simulator.integrator.relative_tolerance = 1e-11
    simulator.integrator.absolute_tolerance = 1e-13
    course = np.array(simulator.simulate(0, 6, 13, ["time", *SPECIES]))
    expected = infodyn.propagator(rates, course[:, 0]) @ start
    np.testing.assert_allclose(course[:, 1:], expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("unit", "seconds"),
    [("none", 1), ("ms", 1e-3), ("s", 1), ("min", 60), ("h", 3600), ("d", 86400)],
)
def test_time_and_rates_are_in_the_circuits_unit(unit, seconds):
    document = libsbml.readSBMLFromString(write_sbml(SavedCircuit("C", 1, UNEVEN, CUSTOM, unit)))
    document.checkConsistency()
    assert document.getErrorLog().toString() == ""
    model = document.getModel()
    (per_time,) = model.getParameter("r_p").getDerivedUnitDefinition().getListOfUnits()
    assert (per_time.isSecond(), per_time.getExponent()) == (True, -1)
    assert per_time.getMultiplier() == seconds
    time = model.getUnitDefinition(model.getTimeUnits())
    assert (time.getUnit(0).getMultiplier() if time else 1) == seconds


@pytest.mark.parametrize("p0", ["stationary", "best"])
def test_a_start_that_does_not_exist_is_refused(p0):
    with pytest.raises(infodyn.UndefinedError, match=f"no {p0} start. Choose a custom start"):
        write_sbml(SavedCircuit("C~", 0.5, FROZEN, p0))
