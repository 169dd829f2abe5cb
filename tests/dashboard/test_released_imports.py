"""The manual told users to copy Landscape, so all that it imported at 326bb51 stays importable."""

import pytest

RELEASED = {
    "circuit": "checked",
    "circuit.checked": "entropy_production named_start one_circuit one_start rescaled_information",
    "circuit.errors": "InputError UndefinedError",
    "circuit.network": "Floats JUMPS RATE_NAMES",
    "circuit.parsing": "parse_rate",
    "circuit.rates": "RATE_RANGE Rates",
    "circuit.spectrum": "relaxation_rate",
    "circuit.starts": "EXTREME_STARTS",
    "circuit.units": "NO_UNIT parse_unit",
    "circuit.validation": "as_number brief",
    "dashboard.app": "Dashboard",
    "dashboard.extensible": "Extensible",
    "dashboard.landscape": "add_layout panels plug points",
    "dashboard.landscape.axes": "AUTOMATIC GROUPS axis_around central_decade chosen_groups",
    "dashboard.landscape.callbacks": "add_callbacks",
    "dashboard.landscape.circuit": "Circuit",
    "dashboard.landscape.layout": "add_layout",
    "dashboard.landscape.panels": "map_panel other_panels",
    "dashboard.landscape.points": "best changes_for clicked typed",
    "optima.models": "Model TAU_RANGE get_model",
    "robustness.figure_parts": "Figure blank",
    "robustness.grid": "Axis Grid",
    "robustness.map_figure": "Color NO_LAMBDA map_figure",
    "robustness.readout": "Fixed Readout readout_time",
    "robustness.start_figures": "cost_figure starts_figure",
    "robustness.tolerance": "tolerances",
    "robustness.tolerance_figure": "percent_range tightest_first tolerance_figure",
}


@pytest.mark.parametrize("module", RELEASED)
def test_a_copy_of_landscape_finds_its_imports(module):
    names, found = RELEASED[module].split(), {}
    exec(f"from infodyn.{module} import {', '.join(names)}", found)
    assert set(names) <= found.keys()
