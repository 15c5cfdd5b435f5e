"""Reads what a case says about tracking: its [gases], and each node's feed and limits."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from ..physics.blending import Basis, Blending, blending_of
from ..physics.mixing import Fluid
from ..values import schema, units
from ..values.fields import Reader
from ..values.profile import Profile
from .fluid import read_gas

QUALITIES = ("calorific_value", "wobbe")
"""The result columns of a node besides its shares."""
_NEEDS_GASES = 'it needs a gas to track; name one under [gases], as in green = "hydrogen"'


class QualityLimit(NamedTuple):
    key: str
    """As the case has it, such as "max_share.green"."""
    quality: str
    """The end of its column's name, such as "share.green"."""
    value: float

    @property
    def is_lower(self) -> bool:
        return self.key.startswith("min")


def quality_names(gases: Mapping[str, object]) -> list[str]:
    """The ends of the names of the columns that tracking adds for each node."""
    return [*(f"share.{name}" for name in gases), *QUALITIES] if gases else []


def read_gases(
    reader: Reader, own: Fluid, entries: list[tuple[str, Any]], table: dict[str, Any]
) -> tuple[dict[str, Fluid], Blending | None]:
    """`table` gets the entries as a file would have them."""
    fluids, temperature = {}, own.gas.temperature
    for name, entry in entries:
        place = f"gases.{name}"
        fluids[name], table[name] = read_gas(reader, entry, place, True, temperature)
        if abs(fluids[name].gas.temperature - temperature) > 1e-6:
            raise reader.error(
                f"{place}.temperature",
                f"all gases share the temperature of [gas], {temperature:g} K; give it there, or "
                "give the node that feeds this gas a temperature",
            )
    try:
        return fluids, blending_of([own, *fluids.values()]) if fluids else None
    except ValueError as problem:
        raise reader.error("gases", problem) from None


def read_tracking(reader: Reader, place: str, table: dict[str, Any]) -> dict[str, Any]:
    """The fields of a `Junction` that only tracking has. Its other keys have been read."""
    if not reader.gases:
        for key in table.keys() & schema.TRACKING_KEYS:
            raise reader.error(f"{place}.{key}", _NEEDS_GASES)
        return {}
    feed = _read_feed(reader, f"{place}.feed", table) if "feed" in table else {}
    bases = {}
    for key in ("demand", "injection"):
        try:
            bases[key] = basis_of(table.get(key))
        except ValueError as problem:
            raise reader.error(f"{place}.{key}", problem) from None
    whole = [name for name, share in feed.items() if share == 1]
    if bases["injection"] == Basis.power and whole and not reader.gases[whole[0]].calorific_value:
        raise reader.error(
            f"{place}.injection", f'"{whole[0]}" carries no heat; give a volume or a mass flow'
        )
    return {
        "feed": MappingProxyType(feed),
        "bases": tuple(bases.values()),
        "limits": _read_limits(reader, place, table),
    }


def read_shares(reader: Reader, place: str, table: dict[str, Any]) -> Mapping[str, float | Profile]:
    """The mole fractions of the tracked gases with which a storage starts."""
    if "shares" not in table:
        return {}
    if not reader.gases:
        raise reader.error(f"{place}.shares", _NEEDS_GASES)
    own = {"feed": table["shares"]}
    shares, table["shares"] = _read_feed(reader, f"{place}.shares", own), own["feed"]
    if any(isinstance(x, Profile) for x in shares.values()):
        raise reader.error(f"{place}.shares", "they hold at the start; give one value for each gas")
    return MappingProxyType(shares)


def _by_gas(reader: Reader, place: str, written: object) -> dict[str, Any]:
    found = {}
    for word, value in reader.mapping(place, written).items():
        name = reader.word(place, word, reader.gases, "gas")
        if name in found:
            raise reader.error(place, f'"{name}" is given twice; keep one')
        if value is not None:
            found[name] = value
    return found


def _read_feed(reader: Reader, place: str, table: dict[str, Any]) -> dict[str, float | Profile]:
    if isinstance(table["feed"], str):
        table["feed"] = reader.word(place, table["feed"], reader.gases, "gas")
        return {table["feed"]: 1.0}
    table["feed"] = written = _by_gas(reader, place, table["feed"])
    feed = reader.values(place, written, dict.fromkeys(written, schema.FEED))
    profiles = [x for x in feed.values() if isinstance(x, Profile)]
    times = np.unique(np.concatenate([[0.0], *(x.times for x in profiles)]))
    times = np.r_[times, np.nextafter(times, -np.inf)]  # A ramp is highest just before a step.
    total = sum((x(times) if isinstance(x, Profile) else x for x in feed.values()), 0 * times)
    if total.max() > 1 + 1e-9:
        when = f" at {max(times[total.argmax()], 0):g} s" if profiles else ""
        raise reader.error(
            place, f"the shares add up to {total.max():g}{when}; lower them to at most 1 in all"
        )
    return feed


def _read_limits(reader: Reader, place: str, table: dict[str, Any]) -> tuple[QualityLimit, ...]:
    limits = []
    for key, value in reader.values(place, table, schema.QUALITY_BOUNDS).items():
        limits.append(QualityLimit(key, key.partition("_")[2], value))
    for key in (x for x in ("min_share", "max_share") if x in table):
        table[key] = written = _by_gas(reader, f"{place}.{key}", table[key])
        fields = dict.fromkeys(written, schema.MOLE_FRACTION)
        for name, value in reader.values(f"{place}.{key}", written, fields).items():
            limits.append(QualityLimit(f"{key}.{name}", f"share.{name}", value))
    highest = {x.quality: x for x in limits if not x.is_lower}
    for limit in limits:
        if limit.value > (other := highest.get(limit.quality, limit)).value:
            raise reader.error(place, f"{limit.key} lies above {other.key}; swap them")
    return tuple(limits)


def basis_of(written: object) -> Basis:
    """What the unit of a flow measures. Raises ValueError if the points of a profile differ."""
    found = {basis_of_unit(unit) for unit in _units(written)}
    if len(found) > 1:
        kinds = " and ".join(f"a {x.name}" for x in sorted(found))
        raise ValueError(
            f"its points give {kinds}, which differ when the gas changes; use one kind of unit"
        )
    return found.pop() if found else Basis.volume


def basis_of_unit(unit: str) -> Basis:
    if units.measures(unit, "W"):
        return Basis.power
    return Basis.mass if units.measures(unit, "kg/s") else Basis.volume


def _units(written: object) -> Iterator[str]:
    """Of a value as a case stores it. A point at zero is the same in any unit."""
    if isinstance(written, str):
        yield units.split(written)[1]
    elif isinstance(written, Profile):
        yield written.unit or "Nm3/s"
    elif isinstance(written, Mapping):
        yield from _units(written["points"])
    elif isinstance(written, list):
        points = [units.split(value) for _, value in written]
        yield from [unit for number, unit in points if number] or [points[0][1]]
