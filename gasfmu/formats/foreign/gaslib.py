"""Reads a GasLib network (.net) with a nomination (.scn)."""

import re
from pathlib import Path
from statistics import fmean

from ...case.fluid import OTHER_GAS
from ...case.parts import Table
from ...components.variables import LOWEST_PRESSURE
from ...errors import CaseError
from ...physics.fluids import PRESETS
from ...physics.gas import MOLAR_GAS_CONSTANT
from ...tables.gaslib_file import GasLibFile
from ...tables.plain_xml import Tag
from ...values.fields import listing
from .base import Conversion, quantity
from .gaslib_heat import add_heat

SCENARIO_SUFFIX = ".scn"

_NODES = ("source", "sink", "innode")
_TABLES = {
    "pipe": "pipes",
    "shortPipe": "short_pipes",
    "valve": "valves",
    "resistor": "resistors",
    "controlValve": "regulators",
    "compressorStation": "compressors",
}
_STATES = {
    "valves": ("open", "Valves are open"),
    "regulators": ("bypass", "Control valves become regulators and are bypassed, without loss"),
    "compressors": ("bypass", "Compressor stations are bypassed, without loss"),
}
_OUTLET_KEYS = {"controlValve": "outlet_pressure", "compressorStation": "max_outlet_pressure"}
_GAS = {
    "temperature": ("gasTemperature", "K"),
    "molar_mass": ("molarMass", "kg/kmol"),
    "standard_density": ("normDensity", "kg/m3"),
    "calorific_value": ("calorificValue", "MJ/Nm3"),
    "critical_pressure": ("pseudocriticalPressure", "bar"),
    "critical_temperature": ("pseudocriticalTemperature", "K"),
}


def recognises(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?network[\s>]", text))


def read(path: Path, scenario: Path, thermal: bool = False) -> Conversion:
    """The network with its valves open and its stations bypassed. Raises CaseError."""
    net, scn = GasLibFile(path, "network"), GasLibFile(scenario, "boundaryValue")
    _refuse_unknown(net)
    notes: list[str] = []
    tags = _by_id(net, net.root.findall("nodes/*"))
    entries = _nomination(scn, tags, notes)
    heights = {name: _height(net, tag) for name, tag in tags.items()}
    flows = {name: _inflow(scn, entry, heights[name], notes) for name, entry in entries.items()}
    nodes = {name: _node(net, tag, heights[name]) for name, tag in tags.items()}
    for name, tag in tags.items():
        nodes[name] |= _pressures(net, tag, scn, entries.get(name), heights[name])
        if flows.get(name) and "pressure" not in nodes[name]:
            key = "injection" if flows[name] > 0 else "demand"
            nodes[name] = {key: quantity(abs(flows[name]), "Nm3/h"), **nodes[name]}
    if held := [name for name, node in nodes.items() if "pressure" in node]:
        notes.append(f"The scenario fixes the pressure at {listing(held)}, so the flow is free.")
    if flat := [name for name, tag in tags.items() if tag.find("height[@unit]") is None]:
        notes.append(f"Heights without a unit are in metres, and missing ones 0: {listing(flat)}.")
    tables = {"name": path.stem, "gas": _gas(net, flows, notes), "nodes": nodes}
    elements = _elements(net, heights, notes)
    tables |= elements
    if thermal:
        add_heat(net, scn, tables, notes)
    notes += [
        "Flows are constant, and measured at 0 °C and 1.01325 bar. Pipes have Hofer's friction "
        "and an efficiency of 1.",
        *(f"Not used from {kind}." for kind in net.unused()),
        *(f"Not used from the scenario's {kind}." for kind in scn.unused()),
    ]
    sources = net.root.findall("nodes/source")
    own = {net.attribute(tag, "id"): _gas_table(net, tag, _gas_data(net, tag)) for tag in sources}
    ids = [net.attribute(x, "id") for x in net.root.iterfind("connections/compressorStation")]
    stations = dict(zip(ids, elements.get("compressors", {}).values(), strict=True))
    return Conversion(tables, notes, own, stations)


def _refuse_unknown(net: GasLibFile) -> None:
    sections = {"nodes": _NODES, "connections": tuple(_TABLES)}
    unknown = [tag for tag in net.root if tag.tag not in ("information", *sections)]
    for section, known in sections.items():
        unknown += [tag for tag in net.root.iterfind(f"{section}/*") if tag.tag not in known]
    if unknown:
        names = [f'{tag.tag} "{tag.get("id", "")}" (line {tag.sourceline})' for tag in unknown]
        raise CaseError(
            f"{net.path}: there is no model for {listing(names)}; "
            f"replace it by one of: {', '.join((*_NODES, *_TABLES))}"
        )


def _by_id(file: GasLibFile, tags: list[Tag]) -> dict[str, Tag]:
    named: dict[str, Tag] = {}
    for tag in tags:
        if (first := named.setdefault(file.attribute(tag, "id"), tag)) is not tag:
            raise file.error(tag, f"line {first.sourceline} has the same id; keep or rename one")
    return named


def _nomination(scn: GasLibFile, nodes: dict[str, Tag], notes: list[str]) -> dict[str, Tag]:
    scenarios = scn.root.findall("scenario")
    if len(scenarios) != 1:
        raise scn.error(scn.root, f"expected one <scenario>, found {len(scenarios)}")
    for tag in scenarios[0].iterfind("*[@id]"):
        if tag.tag != "node" and tag.find("*[@value]") is None:
            raise scn.error(tag, "this setting is not read; remove it, and make it in the case")
    entries = _by_id(scn, scenarios[0].findall("node"))
    for name, entry in entries.items():
        if name not in nodes:
            raise scn.error(entry, "the network has no such node; is this its scenario?")
    if idle := [name for name, tag in nodes.items() if tag.tag != "innode" and name not in entries]:
        notes.append(f"The scenario does not name {listing(idle)}, so no gas passes there.")
    return entries


def _bounds(
    scn: GasLibFile, entry: Tag, name: str, unit: str, height: float = 0.0
) -> dict[str, float]:
    """The "lower" and the "upper" bound of a quantity, as far as they are given."""
    bounds: dict[str, float] = {}
    for tag in entry.iterfind(name):
        bound = scn.attribute(tag, "bound")
        if bound not in ("lower", "upper", "both"):
            raise scn.error(tag, f'unknown bound "{bound}"; choose from: lower, upper, both')
        for side in ("lower", "upper") if bound == "both" else (bound,):
            value = scn.value(tag, unit, height=height)
            if bounds.setdefault(side, value) != value:
                raise scn.error(entry, f"its {name} has two {side} bounds; keep one")
    return bounds


def _inflow(scn: GasLibFile, entry: Tag, height: float, notes: list[str]) -> float:
    kind, bounds = scn.attribute(entry, "type"), _bounds(scn, entry, "flow", "Nm3/h")
    if kind not in ("entry", "exit"):
        raise scn.error(entry, f'unknown type "{kind}"; choose from: entry, exit')
    if len(bounds) < 2:
        pressures = _bounds(scn, entry, "pressure", "bar", height)
        if len(pressures) == 2 and pressures["lower"] == pressures["upper"]:
            return 0.0
        raise scn.error(entry, 'it fixes no flow; give a <flow> with bound="both"')
    if bounds["lower"] != bounds["upper"]:
        notes.append(f"The flow at {entry.get('id')} is the middle of its nominated range.")
    return fmean(bounds.values()) * (1 if kind == "entry" else -1)


def _height(net: GasLibFile, tag: Tag) -> float:
    return 0.0 if tag.find("height") is None else net.child(tag, "height", "m")


def _node(net: GasLibFile, tag: Tag, height: float) -> Table:
    node: Table = {"height": quantity(height, "m")} if height else {}
    return node | {axis: net.number(tag, axis) for axis in "xy" if tag.get(axis)}


def _pressures(
    net: GasLibFile, tag: Tag, scn: GasLibFile, entry: Tag | None, height: float
) -> Table:
    """The tighter of the network's and the scenario's bounds, or the pressure that is fixed."""
    nominated = {} if entry is None else _bounds(scn, entry, "pressure", "bar", height)
    table = {}
    if len(nominated) == 2 and nominated["lower"] == nominated["upper"]:
        table["pressure"] = quantity(nominated["lower"], "bar")
        nominated = {}
    for key, name, side, tighter in (
        ("min_pressure", "pressureMin", "lower", max),
        ("max_pressure", "pressureMax", "upper", min),
    ):
        values = [net.value(bound, "bar", height=height) for bound in tag.iterfind(name)]
        values += [nominated[side]] if side in nominated else []
        if values:
            table[key] = quantity(tighter(values), "bar")
    return table


def _gas(net: GasLibFile, flows: dict[str, float], notes: list[str]) -> Table:
    sources = net.root.findall("nodes/source")
    if not sources:
        raise net.error(net.root, "it has no <source>, which would give the gas data")
    weights = [max(flows.get(net.attribute(tag, "id"), 0.0), 0.0) for tag in sources]
    each = [_gas_data(net, tag) for tag in sources]
    data = {key: [x[key] for x in each] for key in _GAS}
    if differing := [_GAS[key][0] for key, values in data.items() if len(set(values)) > 1]:
        how = "by nominated flow" if any(weights) else "evenly"
        notes.append(
            f"The sources differ in {', '.join(differing)}; these are averaged {how} "
            "for the gas that fills the network, and --own-gases tracks them."
        )
    mean = {key: fmean(values, weights if any(weights) else None) for key, values in data.items()}
    notes.append(
        "The gas has the viscosity and the isentropic exponent of the natural "
        "gas preset. normDensity turns volume into mass, and molarMass gives the gas constant."
    )
    return _gas_table(net, sources[0], mean)


def _gas_data(net: GasLibFile, source: Tag) -> dict[str, float]:
    return {key: net.child(source, *row) for key, row in _GAS.items()}


def _gas_table(net: GasLibFile, source: Tag, data: dict[str, float]) -> Table:
    if (molar_mass := data["molar_mass"]) <= 0:
        raise net.error(source, "the molarMass must be positive")
    constant, usual = 1e3 * MOLAR_GAS_CONSTANT / molar_mass, PRESETS["natural gas"]
    rest: Table = {"preset": "natural gas"}
    if not 1 / OTHER_GAS < constant / usual.specific_gas_constant < OTHER_GAS:
        viscosity = quantity(usual.viscosity, "Pa*s")
        rest = {"viscosity": viscosity, "isentropic_exponent": usual.isentropic_exponent}
    return {
        **rest,
        "specific_gas_constant": quantity(constant, "J/(kg K)"),
        **{key: quantity(x, _GAS[key][1]) for key, x in data.items() if key != "molar_mass"},
    }


def _elements(net: GasLibFile, nodes: dict[str, float], notes: list[str]) -> dict[str, Table]:
    """`nodes` has the height of each."""
    tables: dict[str, Table] = {}
    limited = []
    tags = _by_id(net, net.root.findall("connections/*"))
    for name, tag in tags.items():
        if name in nodes:
            while name in nodes or name in tags:
                name += f"_{tag.tag}"
            notes.append(f"The {tag.tag} {tag.get('id')} is renamed {name}: a node has its name.")
        entry: Table = {end: net.attribute(tag, end) for end in ("from", "to")}
        for node in entry.values():
            if node not in nodes:
                raise net.error(tag, f'there is no node "{node}"')
        if limits := _limits(net, tag, nodes):
            limited.append(name)
        tables.setdefault(_TABLES[tag.tag], {})[name] = entry | _settings(net, tag) | limits
    for table, (_, sentence) in _STATES.items():
        if table in tables:
            notes.append(f"{sentence}: {listing(list(tables[table]))}.")
    if limited:
        notes.append(
            "flowMax, pressureInMin and pressureOutMax change no result while a station is "
            "bypassed. Once it works, they come before its set-point, so a pressure or a flow may "
            "fall short, or no steady state may be left. Its column mode says which acts. To lift "
            f"one, remove max_flow, min_inlet_pressure or max_outlet_pressure: {listing(limited)}."
        )
    return tables


def _limits(net: GasLibFile, tag: Tag, heights: dict[str, float]) -> Table:
    """A regulator's greatest outlet pressure is its set-point."""
    if tag.tag not in _OUTLET_KEYS:
        return {}
    limits: Table = {}
    for key, name, unit, end, tighter in (
        ("max_flow", "flowMax", "Nm3/h", "from", min),
        ("min_inlet_pressure", "pressureInMin", "bar", "from", max),
        (_OUTLET_KEYS[tag.tag], "pressureOutMax", "bar", "to", min),
    ):
        height = heights[net.attribute(tag, end)]
        if values := [net.value(bound, unit, height=height) for bound in tag.iterfind(name)]:
            least = LOWEST_PRESSURE / 1e5 if end == "to" else 0.0
            limits[key] = quantity(max(tighter(values), least), unit)
    return limits


def _settings(net: GasLibFile, tag: Tag) -> Table:
    def given(name: str, unit: str) -> str:
        return quantity(net.child(tag, name, unit, difference=True), unit)

    settings: Table = {}
    if tag.tag == "pipe":
        settings["length"] = given("length", "km")
        settings |= {key: given(key, "mm") for key in ("diameter", "roughness")}
    elif tag.tag == "resistor":
        if tag.find("pressureLoss") is not None:
            settings["pressure_loss"] = given("pressureLoss", "bar")
        if tag.find("dragFactor") is not None:
            settings["drag_factor"] = net.child(tag, "dragFactor", "")
            settings["diameter"] = given("diameter", "mm")
    elif state := _STATES.get(_TABLES[tag.tag]):
        settings[state[0]] = True
    return settings
