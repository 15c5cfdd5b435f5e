"""What a case says about temperature."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..physics.heat import HeatTable
from ..physics.heat_fit import heat_table
from ..physics.mixing import Fluid
from ..values import schema
from ..values.fields import Reader
from ..values.schema import Table
from .gases import QualityLimit


def is_thermal(reader: Reader, tables: Table) -> bool:
    """Whether the case asks for the energy equation, by `thermal` or else by any thermal key."""
    given = {key: x for key, x in tables["simulation"].items() if key == "thermal"}
    if given:
        return bool(reader.values("simulation", given, schema.SIMULATION)["thermal"])
    entries = [("pipes", tables.get("defaults"))]
    for name in schema.THERMAL:
        if isinstance(section := tables.get(name), Mapping):
            entries += [(name, entry) for entry in section.values()]
    return any(
        str(key).strip().lower() in schema.THERMAL[name] and value is not None
        for name, entry in entries
        if isinstance(entry, Mapping)
        for key, value in entry.items()
    )


def read_heat(reader: Reader, fluids: Sequence[Fluid]) -> HeatTable:
    try:
        return heat_table(fluids)
    except ValueError as problem:
        raise reader.error("gas", problem) from None


def temperature_limits(reader: Reader, place: str, values: dict[str, Any]) -> list[QualityLimit]:
    """Takes the bounds on a node's temperature out of its `values`."""
    bounds = {key: values.pop(key) for key in schema.TEMPERATURE_BOUNDS if key in values}
    if len(bounds) == 2 and bounds["min_temperature"] > bounds["max_temperature"]:
        raise reader.error(place, "min_temperature lies above max_temperature; swap them")
    return [QualityLimit(key, "T", value) for key, value in bounds.items() if reader.thermal]
