"""A circuit as SBML Level 3: one species a state, one first-order reaction a jump.

The amounts sum to 1, so the rate equations are the master equation and amounts are probabilities.
"""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from infodyn.circuit import checked
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.network import JUMPS, Jump
from infodyn.circuit.units import NO_UNIT, TIME_UNITS, TimeUnit
from infodyn.files.circuit_file import SavedCircuit

_SBML = "http://www.sbml.org/sbml/level3/version1/core"
_MATHML = "http://www.w3.org/1998/Math/MathML"
_XHTML = "http://www.w3.org/1999/xhtml"
_FIRST_ORDER_MASS_ACTION = "SBO:0000049"

# By id, in the order of the states.
SPECIES = {f"x_{x}_z_{z}": f"x {x} and z {z}" for x in ("off", "on") for z in ("off", "on")}


def write_sbml(circuit: SavedCircuit) -> str:
    """Return the SBML document. A start that the circuit does not have raises `UndefinedError`."""
    time_unit = TIME_UNITS["s" if circuit.unit == NO_UNIT else circuit.unit]
    root = Element("sbml", xmlns=_SBML, level="3", version="1")
    model = SubElement(
        root,
        "model",
        id="infodyn_circuit",
        name=f"Two-gene circuit, model {circuit.model}",
        substanceUnits="item",
        extentUnits="item",
        timeUnits=time_unit.word,
        volumeUnits="litre",
    )
    SubElement(SubElement(model, "notes"), "p", xmlns=_XHTML).text = _note(circuit)
    rate_unit = _add_units(SubElement(model, "listOfUnitDefinitions"), time_unit)
    SubElement(
        SubElement(model, "listOfCompartments"),
        "compartment",
        id="cell",
        spatialDimensions="3",
        size="1",
        units="litre",
        constant="true",
    )
    _add_species(SubElement(model, "listOfSpecies"), _start(circuit))
    parameters = SubElement(model, "listOfParameters")
    for name, rate in circuit.rates.to_dict().items():
        SubElement(
            parameters, "parameter", id=name, value=repr(rate), units=rate_unit, constant="true"
        )
    reactions = SubElement(model, "listOfReactions")
    for jump in JUMPS:
        _add_reaction(reactions, jump)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _add_units(parent: Element, time_unit: TimeUnit) -> str:
    """Define the units of time and of the rates, and return the id of the latter."""
    rate_unit = f"per_{time_unit.word}"
    for name, exponent in ((time_unit.word, "1"), (rate_unit, "-1")):
        if name != "second":  # SBML has that one, and forbids defining it again.
            SubElement(
                SubElement(SubElement(parent, "unitDefinition", id=name), "listOfUnits"),
                "unit",
                kind="second",
                exponent=exponent,
                scale="0",
                multiplier=f"{time_unit.milliseconds / 1000:g}",
            )
    return rate_unit


def _start(circuit: SavedCircuit) -> list[float]:
    if not isinstance(circuit.p0, str):
        return list(circuit.p0)
    try:
        return list(map(float, checked.named_start(circuit.p0, circuit.rates, circuit.tau)))
    except UndefinedError as error:
        raise UndefinedError(
            f"SBML needs initial amounts, and this circuit has no {circuit.p0} start. "
            f"Choose a custom start, or mend the circuit. {error}"
        ) from None


def _note(circuit: SavedCircuit) -> str:
    note = (
        "Written by infodyn, after Mancini, Wiggins, Marsili and Walczak, arXiv:1302.4772. "
        "Each amount is the probability of one state of the output x and the input z. "
    )
    if circuit.unit == NO_UNIT:
        note += "The model's unit of time is arbitrary, and is declared as one second."
    else:
        note += f"The unit of time is one {TIME_UNITS[circuit.unit].word}."
    try:
        relaxation = checked.relaxation_rate(circuit.rates)
    except UndefinedError:
        return note
    return f"{note} The readout is at time tau/lambda = {circuit.tau!r}/{relaxation!r}."


def _add_species(parent: Element, start: list[float]) -> None:
    for (species, name), amount in zip(SPECIES.items(), start, strict=True):
        SubElement(
            parent,
            "species",
            id=species,
            name=name,
            compartment="cell",
            initialAmount=repr(amount),
            substanceUnits="item",
            hasOnlySubstanceUnits="true",
            boundaryCondition="false",
            constant="false",
        )


def _add_reaction(parent: Element, jump: Jump) -> None:
    source, target = (list(SPECIES)[state] for state in (jump.source, jump.target))
    reaction = SubElement(
        parent,
        "reaction",
        id=f"jump_{jump.name}",
        name=jump.meaning,
        reversible="false",
        fast="false",
    )
    for side, species in (("listOfReactants", source), ("listOfProducts", target)):
        SubElement(
            SubElement(reaction, side),
            "speciesReference",
            species=species,
            stoichiometry="1",
            constant="true",
        )
    law = SubElement(reaction, "kineticLaw", sboTerm=_FIRST_ORDER_MASS_ACTION)
    product = SubElement(SubElement(law, "math", xmlns=_MATHML), "apply")
    SubElement(product, "times")
    for factor in (jump.name, source):
        SubElement(product, "ci").text = factor
