"""The storages and the leaks of a case, and how they are read from its tables."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ..components import Leak, Pipe, Well
from ..components.variables import Variable
from ..physics.atmosphere import air_pressure
from ..values import schema
from ..values.fields import Reader
from .gases import read_shares
from .parts import Element, Junction, Table, named_node


class StorageSite(NamedTuple):
    """A volume of gas, and the well that leads from it to a node. Both have the storage's name."""

    cavern: Junction
    well: Element


class LeakSite(NamedTuple):
    """A hole at a node, or so many metres from the start of a pipe."""

    hole: Element
    """Both its ends are its node. Along a pipe, that is a node of its own with the leak's name."""
    height: float
    pipe: str | None = None
    at: float = 0.0


def read_storage(
    reader: Reader, name: str, written: object, nodes: Mapping[str, Junction]
) -> tuple[StorageSite, Table]:
    place = f"storages.{name}"
    table = reader.keys(place, written, schema.STORAGE_KEYS)
    node = nodes[named_node(reader, place, table, "node", nodes)]
    reader = reader.at(node.height)
    values = _values(reader, place, table, schema.STORAGE)
    values |= {x.name: reader.curve(place, table, x) for x in Well.curves if x.name in table}
    if "max_pressure" in values and values.get("min_pressure", 0) >= values["max_pressure"]:
        raise reader.error(place, "min_pressure must lie below max_pressure; swap them")
    if values["initial_pressure"] > values.get("max_pressure", math.inf):
        raise reader.error(place, "initial_pressure lies above max_pressure; lower it")
    withdrawal = values.get("max_withdrawal", ())
    for number in range(1, len(withdrawal)):
        if withdrawal[number][1] < withdrawal[number - 1][1]:
            raise reader.error(
                f"{place}.max_withdrawal",
                f"point {number + 1}: the flow falls as the pressure rises, but a fuller storage "
                "cannot give less; correct the flows, or swap this curve with max_injection",
            )
    cavern = Junction(
        name,
        height=node.height,
        volume=values.pop("volume"),
        initial_pressure=values.pop("initial_pressure"),
        feed=read_shares(reader, place, table),
        temperature=values.pop("temperature", None),
    )
    limits = {"curtail_below": node.curtail_below, "curtail_above": node.curtail_above}
    values |= {key: x for key, x in limits.items() if x is not None}
    well = Element(name, Well(), name, node.name, MappingProxyType(values))
    return StorageSite(cavern, well), table


def read_leak(
    reader: Reader,
    name: str,
    written: object,
    nodes: Mapping[str, Junction],
    elements: Mapping[str, Element],
) -> tuple[LeakSite, Table]:
    place = f"leaks.{name}"
    table = reader.keys(place, written, schema.LEAK_KEYS)
    if table.keys() & {"node", "pipe", "at"} not in ({"node"}, {"pipe", "at"}):
        raise reader.error(
            place, 'say where it is: give a node, or a pipe and a distance such as at = "12 km"'
        )
    if "node" in table:
        node, pipe, at = named_node(reader, place, table, "node", nodes), None, 0.0
        height = nodes[node].height
    else:
        pipes = [x.name for x in elements.values() if isinstance(x.component, Pipe)]
        node, pipe = name, reader.word(f"{place}.pipe", str(table["pipe"]), pipes, "pipe")
        at = reader.values(place, table, {"at": schema.LEAK["at"]})["at"]
        a, b, length = elements[pipe].a, elements[pipe].b, elements[pipe].values["length"]
        if at > length * (1 + 1e-12):
            raise reader.error(
                f"{place}.at",
                f'{at:g} m lies beyond the end of the pipe "{pipe}"; give at most its length, '
                f'{length:g} m, counted from the node "{a}"',
            )
        height = nodes[a].height + at / length * (nodes[b].height - nodes[a].height)
    values = {"ambient_pressure": air_pressure(height)}
    values |= _values(reader.at(height), place, table, schema.LEAK)
    values.pop("at", None)
    hole = Element(name, Leak(), node, node, MappingProxyType(values))
    return LeakSite(hole, height, pipe, at), table


def _values(reader: Reader, place: str, table: Table, fields: Mapping[str, Variable]) -> Table:
    for key, row in fields.items():
        if row.required and key not in table:
            raise reader.error(place, f'"{key}" is missing; add it')
    return {fields[key].name: x for key, x in reader.values(place, table, fields).items()}
