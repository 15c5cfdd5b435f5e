"""Writes modelDescription.xml and its companions, for FMI 2.0 and 3.0."""

from lxml import etree

from .._version import __version__
from ..components.variables import Variable
from .flavour import Flavour
from .interface import Interface
from .units import DISPLAY_UNITS, define_units

CAUSALITIES = {
    "time": "independent",
    "parameter": "parameter",
    "frozen": "calculatedParameter",
    "input": "input",
    "output": "output",
    "probe": "output",
    "query": "output",
    "local": "local",
}
LOG_CATEGORIES = ("logStatusWarning", "logStatusDiscard", "logStatusError")
_FMI3_TYPES = {"real": "Float64", "integer": "Int32", "boolean": "Boolean"}


def describe(interface: Interface, token: str, flavour: Flavour) -> bytes:
    fmi2 = flavour.fmi == 2
    root = etree.Element(
        "fmiModelDescription",
        {
            "fmiVersion": f"{flavour.fmi}.0",
            "modelName": interface.name,
            "guid" if fmi2 else "instantiationToken": token,
            "description": interface.summary,
            "license": "MIT",
            "generationTool": f"gasfmu {__version__}",
            "variableNamingConvention": "structured" if interface.structured else "flat",
        },
    )
    if fmi2 and interface.exchange:
        root.set("numberOfEventIndicators", str(len(interface.indicators)))
    for tag in ("ModelExchange", "CoSimulation")[not interface.exchange :]:
        _capabilities(etree.SubElement(root, tag), interface, flavour)
    define_units(etree.SubElement(root, "UnitDefinitions"), (v.unit for v in interface.variables))
    categories = etree.SubElement(root, "LogCategories")
    for name in LOG_CATEGORIES:
        etree.SubElement(categories, "Category", name=name)
    times = {"startTime": interface.start, "stopTime": interface.stop, "stepSize": interface.step}
    etree.SubElement(root, "DefaultExperiment", {key: repr(x) for key, x in times.items()})

    # FMI 2 refers to a variable by its position from 1, FMI 3 by its value reference.
    numbers = {row.name: str(i) for i, row in enumerate(interface.variables, fmi2)}
    listed = etree.SubElement(root, "ModelVariables")
    for reference, variable in enumerate(interface.variables):
        common, typed = _common_attributes(variable, reference), _type_attributes(variable)
        if variable.name in interface.derivatives:
            typed["derivative"] = numbers[interface.derivatives[variable.name]]
        if fmi2:
            scalar = etree.SubElement(listed, "ScalarVariable", common)
            etree.SubElement(scalar, variable.kind.capitalize(), typed)
        else:
            etree.SubElement(listed, _FMI3_TYPES[variable.kind], common | typed)
    _structure(etree.SubElement(root, "ModelStructure"), interface, numbers, fmi2)
    return serialise(root)


def serialise(root: etree._Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))


def _capabilities(element: etree._Element, interface: Interface, flavour: Flavour) -> None:
    fmi2, native = flavour.fmi == 2, flavour.runtime == "native"
    state = "FMUstate" if fmi2 else "FMUState"
    derives = interface.exchange or interface.differences
    flags = {
        "needsExecutionTool": not native,
        "canHandleVariableCommunicationStepSize": element.tag == "CoSimulation",
        "canNotUseMemoryManagementFunctions": fmi2,
        f"canGetAndSet{state}": True,
        f"canSerialize{state}": True,
        f"providesDirectionalDerivative{'' if fmi2 else 's'}": derives,
    }
    element.set("modelIdentifier", interface.name)
    element.attrib.update({flag: "true" for flag, holds in flags.items() if holds})
    if fmi2 and native:
        etree.SubElement(etree.SubElement(element, "SourceFiles"), "File", name="model.c")


def _common_attributes(variable: Variable, reference: int) -> dict[str, str]:
    changing = "continuous" if variable.kind == "real" else "discrete"
    return {
        "name": variable.name,
        "valueReference": str(reference),
        "description": variable.description,
        "causality": CAUSALITIES[variable.role],
        "variability": "fixed" if variable.role in ("parameter", "frozen") else changing,
    }


def _type_attributes(variable: Variable) -> dict[str, str]:
    attributes = {"unit": variable.unit} if variable.unit else {}
    if variable.unit in DISPLAY_UNITS:
        attributes["displayUnit"] = DISPLAY_UNITS[variable.unit][0]
    start = variable.default if variable.role in ("parameter", "input") else None
    for key, value in (("min", variable.min), ("max", variable.max), ("start", start)):
        if value is not None:
            attributes[key] = literal(variable, value)
    return attributes


def literal(variable: Variable, value: float) -> str:
    if variable.kind == "boolean":
        return "true" if value else "false"
    return repr(int(value) if variable.kind == "integer" else float(value))


def _structure(
    structure: etree._Element, interface: Interface, numbers: dict[str, str], fmi2: bool
) -> None:
    def having(*roles: str) -> set[str]:
        return {row.name for row in interface.variables if row.role in roles}

    outputs, derivatives = having("output", "probe", "query"), set(interface.derivatives)
    states = set(interface.derivatives.values())
    known = having("time", "parameter", "input") | states
    initial = outputs | having("frozen") | derivatives | states
    for group, tag, members, needs in (
        ("Outputs", "Output", outputs, interface.needs),
        ("Derivatives", "ContinuousStateDerivative", derivatives, interface.needs),
        ("InitialUnknowns", "InitialUnknown", initial, interface.needs_at_start),
        ("", "EventIndicator", set(() if fmi2 else interface.indicators), interface.needs),
    ):
        parent = etree.SubElement(structure, group) if fmi2 and members else structure
        for name in filter(members.__contains__, numbers):
            number = {"index" if fmi2 else "valueReference": numbers[name]}
            unknown = etree.SubElement(parent, "Unknown" if fmi2 else tag, number)
            if name in needs:
                others = (numbers[other] for other in needs[name] if other in known)
                unknown.set("dependencies", " ".join(others))


def build_description(interface: Interface) -> bytes:
    root = etree.Element("fmiBuildDescription", fmiVersion="3.0")
    configuration = etree.SubElement(root, "BuildConfiguration", modelIdentifier=interface.name)
    sources = etree.SubElement(configuration, "SourceFileSet", language="C99")
    etree.SubElement(sources, "SourceFile", name="model.c")
    return serialise(root)


def terminals(interface: Interface) -> bytes:
    """Each port as an FMI 3 terminal, whose members match by name."""
    root = etree.Element("fmiTerminalsAndIcons", fmiVersion="3.0")
    listed = etree.SubElement(root, "Terminals")
    inputs = {row.name for row in interface.variables if row.role == "input"}
    for name, port in interface.ports.items():
        terminal = etree.SubElement(
            listed, "Terminal", name=name, matchingRule="bus", terminalKind="gasfmu.port"
        )
        direction = "inflow" if port.flow in inputs else "outflow"
        for member, variable in port._asdict().items():
            if variable:
                etree.SubElement(
                    terminal,
                    "TerminalMemberVariable",
                    variableName=variable,
                    memberName=member,
                    variableKind=direction if member == "flow" else "signal",
                )
    return serialise(root)
