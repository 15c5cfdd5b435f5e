"""The names by which a case's results are read and its inputs are set."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, Protocol

from ..components import MachineCompressor, Pipe
from ..components.curtailment import UNSERVED
from ..components.device import MODE
from ..components.station import LIMITS
from ..components.tap import DRAWN
from ..components.variables import CALORIFIC, FLOW, TIME, Variable, output
from ..physics.gas import Gas
from ..physics.heat import HeatTable
from ..values import schema
from .fittings import LeakSite, StorageSite
from .gases import quality_names
from .parts import Element, Junction

_PRESSURE = output("p", "Pa", "Absolute pressure")
_SHARE = output("", "1", "Mole fraction of this gas", min=0, max=1)
_QUALITIES = {
    "calorific_value": output("", CALORIFIC, "Gross calorific value per standard volume"),
    "wobbe": output("", CALORIFIC, "Gross Wobbe index"),
}


class Contents(Protocol):
    """What a case is made of, apart from its rules."""

    gases: Mapping[str, Gas]
    heat: HeatTable | None
    nodes: Mapping[str, Junction]
    elements: Mapping[str, Element]
    storages: Mapping[str, StorageSite]
    leaks: Mapping[str, LeakSite]


class Detail(NamedTuple):
    """A result column that only some nodes and elements have."""

    owner: str
    variable: Variable
    """Its name is the end of the column's."""
    source: Literal[
        "p", "q", "stored", "quality", "reading", "total", "mode", "temperature", "duty"
    ]
    reading: str = ""
    """For a reading or the total of one, which that is."""


class Input(NamedTuple):
    """A value that a script or a rule can set."""

    owner: str
    variable: Variable
    gas: str = ""
    """For a share of a feed, which gas that is."""


def details(case: Contents) -> Iterator[Detail]:
    """They lie between the flows of the elements and the qualities of the gas."""
    for name, element in case.elements.items():
        shown = (row for row in element.component.readings if not row.name.startswith("coupling."))
        yield from (Detail(name, row, "reading", row.name) for row in shown)
    for name, element in case.elements.items():
        has_limits = any(row.name in element.values for row in LIMITS)
        if has_limits or isinstance(element.component, MachineCompressor):
            yield Detail(name, replace(MODE, name="mode"), "mode")
    for name in case.storages:
        yield Detail(name, _PRESSURE, "p")
        yield Detail(name, output("q", FLOW, "Standard volume flow into the network"), "q")
        yield Detail(name, output("stored", "m3", "Gas in it as standard volume"), "stored")
        yield from (Detail(name, _quality(x, x), "quality") for x in quality_names(case.gases))
    for name in case.leaks:
        yield Detail(name, output("q", FLOW, "Standard volume flow that escapes"), "q")
        lost = output("lost", "m3", "Standard volume that has escaped")
        yield Detail(name, lost, "total", DRAWN.name)
    for name in (x.name for x in case.nodes.values() if x.is_curtailed):
        yield Detail(name, UNSERVED, "reading", UNSERVED.name)
        total = output("unserved_volume", "m3", "Standard volume that has been held back")
        yield Detail(name, total, "total", UNSERVED.name)
    if case.heat:
        yield from _thermal_details(case)


def _thermal_details(case: Contents) -> Iterator[Detail]:
    temperature = output("T", "K", "Temperature")
    yield from (Detail(name, temperature, "temperature") for name in (*case.nodes, *case.storages))
    for name, element in with_fittings(case).items():
        if "preheat_to" in element.values:
            yield Detail(name, output("heat", "W", "Heat that the preheater gives"), "duty")
        if "cool_to" in element.values:
            yield Detail(name, output("cooling", "W", "Heat that the cooler takes"), "duty")
    escaping = output("T", "K", "Temperature after throttling to the air")
    yield from (Detail(name, escaping, "duty") for name in case.leaks)


def _quality(end: str, name: str) -> Variable:
    return replace(_QUALITIES.get(end, _SHARE), name=name)


def result_columns(case: Contents) -> list[Variable]:
    """They are in the order of `solver.memory.ROW`."""
    nodes, elements = case.nodes, case.elements
    return [
        TIME,
        *(output(f"{name}.p", "Pa", _PRESSURE.description) for name in nodes),
        *(output(f"{name}.q", FLOW, "Standard volume flow that enters here") for name in nodes),
        *(output(f"{name}.q", FLOW, "Standard volume flow from a to b") for name in elements),
        *(replace(x.variable, name=f"{x.owner}.{x.variable.name}") for x in details(case)),
        *(_quality(end, f"{name}.{end}") for end in quality_names(case.gases) for name in nodes),
        output("linepack", "m3", "Stored gas as standard volume"),
    ]


def inputs(case: Contents) -> dict[str, Input]:
    """Those that have an effect, by names such as "n2.demand". The `open` of every pipe is among
    them, though only a pipe with valves can be shut."""
    found = {}
    for name, node in case.nodes.items():
        for key in ("demand", "injection") if node.pressure is None else ("pressure",):
            found[f"{name}.{key}"] = Input(name, schema.NODE[key])
        found |= {f"{name}.feed.{gas}": Input(name, schema.FEED, gas) for gas in case.gases}
    for name, element in with_fittings(case).items():
        kind = element.component
        idle = kind.idle_inputs(element.values)
        for row in (schema.PIPE_OPEN,) if isinstance(kind, Pipe) else kind.settings:
            if row.role == "input" and row.name not in idle:
                found[f"{name}.{row.key or row.name}"] = Input(name, row)
    return found | (_thermal_inputs(case) if case.heat else {})


def _thermal_inputs(case: Contents) -> dict[str, Input]:
    """A preheater or a cooler exists only where the case gives its key."""
    found = [Input(name, schema.FEED_TEMPERATURE) for name in case.nodes]
    for name, element in with_fittings(case).items():
        for key, row in schema.THERMAL.get(element.kind, {}).items():
            exists = key in element.values or row not in (schema.PREHEAT_TO, schema.COOL_TO)
            found += [Input(name, row)] * (exists and row.role == "input")
    return {f"{x.owner}.{x.variable.name}": x for x in found}


def with_fittings(case: Contents) -> dict[str, Element]:
    """The elements, and then the wells of the storages and the holes of the leaks."""
    wells = {name: x.well for name, x in case.storages.items()}
    return {**case.elements, **wells, **{name: x.hole for name, x in case.leaks.items()}}


def pressure_height(case: Contents, name: str) -> float | None:
    """The height of a pressure of the network, such as "n2.p" or "station.outlet_pressure".

    None if `name` is anything else.
    """
    owner, _, key = name.rpartition(".")
    if owner in case.nodes and key in ("p", "pressure"):
        return case.nodes[owner].height
    if owner in case.storages and key == "p":
        return case.storages[owner].cavern.height
    if owner in case.elements and key in ("outlet_pressure", "max_outlet_pressure"):
        return case.nodes[case.elements[owner].b].height
    if owner in case.elements and key == "min_inlet_pressure":
        return case.nodes[case.elements[owner].a].height
    return None
