"""Reads the machine and the drive of a compressor, which decide on its component."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..components import Branch, Compressor, DrivenCompressor, MachineCompressor
from ..components.driven_compressor import DRIVE_KEYS, USUAL_EFFICIENCY, Drive
from ..components.machine_compressor import DEFAULT_MACHINE, MACHINE_KEYS, machine_parameters
from ..components.variables import Variable, parameter
from ..physics.machine import Duty, Machine, parabola
from ..physics.pipe import GRAVITY
from ..values import units
from ..values.fields import Reader
from ..values.schema import Table
from .maps import check_envelope, fit_map

USUAL_DENSITY = 40.0
"""In kg/m³: that of the gas at which a fuel curve is judged, if its drive has no greatest power."""

_SPEED = parameter("speed", "1/s", "", 0, min=1e-2, max=1e5)
_EFFICIENCY = parameter("efficiency", "1", "", 0, min=0.05, max=1)
_NUMBER = parameter("coefficient", "1", "", 0)
_POINT = {
    "speed": _SPEED,
    "flow": parameter("flow", "m^3/s", "", 0, min=1e-9, max=1e6),
    "head": parameter("head", "J/kg", "", 0, min=1e-3, max=1e9),
    "efficiency": _EFFICIENCY,
}
_SCALARS = {
    "min_speed": _SPEED,
    "max_speed": _SPEED,
    "swept_volume": parameter("swept_volume", "m3", "", 0, min=1e-9),
    "max_torque": parameter("max_torque", "N*m", "", 0, min=1e-3),
    "max_ratio": parameter("max_ratio", "1", "", 0, min=1),
}
_PER_MINUTE = np.tile(60.0 ** np.arange(3), 3)
_TO_SI = {
    "head": 1e3 * _PER_MINUTE,
    "efficiency": _PER_MINUTE,
    "surge": np.full(3, 1e3),
    "choke": np.full(3, 1e3),
    "available_power": 1e3 * _PER_MINUTE,
    "fuel_power": np.array([1e3, 1, 1e-3]),
}
"""Coefficients are written in GasLib's units: rpm, m³/s, kJ/kg, kW and °C."""
_COMMON = ("name", "drive", "available_power", "fuel_power")
_FORMS = {
    "points": (("points",), ()),
    "swept_volume": (
        ("min_speed", "max_speed", "swept_volume", "efficiency"),
        ("max_torque", "max_ratio"),
    ),
    "head": (("min_speed", "max_speed", "head", "efficiency", "surge", "choke"), ()),
}
"""For the key that marks each way to give a machine: the needed and the optional keys."""
_KEYS = (*_COMMON, "points", *_SCALARS, "head", "efficiency", "surge", "choke", "file")


def equip(reader: Reader, place: str, table: Table, values: Table) -> tuple[Branch, list[str]]:
    """The component of a compressor, and what a run should say of it. It completes the SI `values`,
    and leaves the machine in `table` as a file would have it."""
    if "machine" not in table:
        for row in MACHINE_KEYS:
            if row.name in values:
                raise reader.error(place, f"{row.name} needs a machine; add one, or drop the key")
        if not any(row.name in values for row in DRIVE_KEYS):
            return Compressor(), []
        _complete_drive(reader, place, values, None)
        return DrivenCompressor(), []
    own = f"{place}.machine"
    if reader.gas and reader.gas.is_liquid:
        raise reader.error(own, "a machine compresses gas, and this is a liquid; drop the machine")
    written = table["machine"]
    is_rows = isinstance(written, list | tuple | np.ndarray)
    keys = table["machine"] = reader.keys(own, {"points": written} if is_rows else written, _KEYS)
    machine, notes = _read_machine(replace(reader, gas=None), own, keys)
    usual = Drive.gas if "fuel_power" in keys else Drive.electric
    drive = reader.values(own, keys, {"drive": DRIVE_KEYS[0]}).get("drive", usual)
    is_named = "drive" in keys or "fuel_power" in keys or "drive_efficiency" not in values
    by_curve = "fuel_power" in keys and "drive_efficiency" not in values
    _complete_drive(reader, place, values, drive if is_named else None)
    if not (by_curve and values["drive"] == Drive.gas):
        machine = replace(machine, fuel_power=DEFAULT_MACHINE.fuel_power)
    elif is_placeholder(machine, "available_power" in keys):
        notes.append(
            f"its fuel curve {keys['fuel_power']} is a placeholder, which burns less than the "
            f"shaft gives; give the compressor a drive_efficiency such as {USUAL_EFFICIENCY[usual]}"
        )
    if "efficiency" in values:
        notes.append("the compressor's key efficiency is not used, as the machine has its own")
    values |= machine_parameters(machine)
    return MachineCompressor(), [f"{own}: {note}" for note in notes]


def _complete_drive(reader: Reader, place: str, values: Table, default: Drive | None) -> None:
    if values.setdefault("drive", default) is None:
        raise reader.error(place, 'drive_efficiency needs a drive; add drive = "gas" or "electric"')
    values.setdefault("drive_efficiency", USUAL_EFFICIENCY[values["drive"]])
    if values["drive"] == Drive.gas and reader.gas and not reader.gas.calorific_value > 0:
        raise reader.error(
            place,
            'a gas drive needs fuel; give [gas] a calorific_value, or write drive = "electric"',
        )


def map_keys(machine: Machine) -> Table:
    """The coefficients of a turbo machine's map, as a case has them."""
    keys = ("head", "efficiency", "surge", "choke")
    return {key: (np.array(getattr(machine, key)) / _TO_SI[key]).tolist() for key in keys}


def is_placeholder(machine: Machine, has_limit: bool) -> bool:
    """Whether the fuel curve gives less heat than the shaft takes at full load."""
    power = machine.available_at(machine.max_speed, 288.15)
    if not has_limit:
        power = machine.point(Duty(machine.greatest_flow, 1e4, USUAL_DENSITY)).power
    return bool(parabola(machine.fuel_power, power) < power)


def _read_machine(reader: Reader, place: str, keys: Table) -> tuple[Machine, list[str]]:
    form = next((key for key in _FORMS if key in keys), None)
    if form is None:
        raise reader.error(
            place, 'give a file, as in { file = "a.cs", station = "s", name = "m" }, or points'
        )
    needed, optional = _FORMS[form]
    for key in needed:
        if key not in keys:
            raise reader.error(place, f'"{key}" is missing; add it')
    for key in keys:
        if key not in (*_COMMON, *needed, *optional):
            raise reader.error(place, f'"{key}" does not go with "{form}"; drop one of the two')
    if "name" in keys:
        keys["name"] = str(keys["name"])
    given = reader.values(place, keys, _SCALARS)
    if form == "swept_volume":
        efficiency = reader.values(place, keys, {"efficiency": _EFFICIENCY})["efficiency"]
        given["efficiency"] = (efficiency, *[0.0] * 8)
    for key in (x for x in _TO_SI if x in keys and x not in given):
        given[key] = _coefficients(reader, f"{place}.{key}", keys, key)
    points = _points(reader, f"{place}.points", keys) if form == "points" else None
    try:
        with np.errstate(all="ignore"):
            machine, notes = (DEFAULT_MACHINE, []) if points is None else fit_map(points)
            check_envelope(machine := replace(machine, **given))
    except (ValueError, OverflowError) as problem:
        raise reader.error(place, problem) from None
    return machine, notes


def _coefficients(reader: Reader, place: str, keys: Table, key: str) -> tuple[float, ...]:
    """A drive's power may also be one value, or depend on the speed alone."""
    written, factors = keys[key], _TO_SI[key]
    written = written.tolist() if isinstance(written, np.ndarray) else written
    counts = {len(factors), *[3] * (key == "available_power")}
    try:
        if key == "available_power" and not isinstance(written, list | tuple):
            power, keys[key] = reader.value(written, parameter(key, "W", "", 0, min=1))
            return (power, *[0.0] * 8)
        if not isinstance(written, list | tuple) or len(written) not in counts:
            raise ValueError(f"expected a list of {len(factors)} coefficients")
        keys[key] = [reader.value(x, _NUMBER)[0] for x in written]
    except (ValueError, OverflowError) as problem:
        raise reader.error(place, problem) from None
    return tuple((np.pad(keys[key], (0, len(factors) - len(written))) * factors).tolist())


def _points(reader: Reader, place: str, keys: Table) -> Any:
    written, row_form = keys["points"], f"[{', '.join(_POINT)}]"
    written = written.tolist() if isinstance(written, np.ndarray) else written
    if not isinstance(written, list | tuple) or not written:
        raise reader.error(place, f"expected a list of points, each as {row_form}")
    points, keys["points"] = [], []
    for number, row in enumerate(written, 1):
        if isinstance(row, Mapping):
            named = reader.keys(f"{place}: point {number}", row, _POINT)
            row = [named[key] for key in _POINT if key in named]
        try:
            if not isinstance(row, list | tuple) or len(row) != len(_POINT):
                raise ValueError(f"expected {row_form}")
            read = [_entry(reader, *x) for x in zip(row, _POINT.values(), strict=True)]
        except (ValueError, OverflowError) as problem:
            raise reader.error(place, f"point {number}: {problem}") from None
        points.append([value for value, _ in read])
        keys["points"].append([stored for _, stored in read])
    return np.array(points)


def _entry(reader: Reader, written: Any, field: Variable) -> tuple[float, Any]:
    """Data sheets also give a head as a height."""
    unit = units.split(written)[1] if isinstance(written, str) else ""
    if field.name == "head" and unit and units.measures(unit, "m"):
        return GRAVITY * reader.value(written, replace(field, unit="m"))[0], written
    try:
        return reader.value(written, field)
    except ValueError as problem:
        raise ValueError(f"{field.name}: {problem}") from None
