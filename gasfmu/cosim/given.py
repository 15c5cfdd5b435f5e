"""Reads the values that a case or a script gives to an attached FMU."""

import re
from collections.abc import Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..values.fields import Reader, pick
from ..values.profile import Profile, copy_with
from .ports import Endpoint


def read_values(
    reader: Reader, place: str, role: str, written: Mapping[str, Any], known: Mapping[str, Endpoint]
) -> dict[str, Any]:
    """The SI value, the profile or the text of each variable. Raises CaseError."""
    values = {}
    for word, given in _flattened(written, known, lists=role == "parameter"):
        name = reader.word(place, word, known, role)
        try:
            values[name] = read_value(reader, given, known[name], own_unit=True)
        except (ValueError, OverflowError) as problem:
            raise reader.error(f"{place}.{name}", problem) from None
    return values


def read_value(reader: Reader, written: Any, port: Endpoint, own_unit: bool) -> Any:
    """A bare number is in the FMU's `own_unit`, or else SI. Raises ValueError."""
    if port.type == "String":
        return str(written)
    value = reader.value(_plain(written, port, own_unit), port.variable)[0]
    if port.variable.kind == "integer" and isinstance(written, Integral) and port.is_plain:
        value = int(written)  # A float would round one beyond 2⁵³.
    for number in np.unique(value.values).tolist() if isinstance(value, Profile) else [value]:
        if fault := port.fault(number):
            raise ValueError(f"it is {fault}")
    return value


def _flattened(
    table: Mapping[str, Any], known: Mapping[str, Endpoint], lists: bool
) -> Iterator[tuple[str, Any]]:
    """TOML reads the key `a.b` as a table within a table. With `lists`, one fills an array."""
    for key, value in table.items():
        if isinstance(value, Mapping) and any(name.startswith(f"{key}.") for name in known):
            yield from _flattened({f"{key}.{k}": x for k, x in value.items()}, known, lists)
        elif lists and isinstance(value, list | tuple | np.ndarray) and key not in known:
            for place, entry in np.ndenumerate(np.array(value, object)):
                yield f"{key}[{','.join(str(i + 1) for i in place)}]", entry
        else:
            yield key if key in known else re.sub(r",\s+(?=\d)", ",", key), value


def _plain(written: Any, port: Endpoint, own_unit: bool) -> Any:
    """With numbers for the names of an enumeration's items, and with bare numbers in SI."""
    scale = port.scale
    if isinstance(written, str) and port.items and not re.fullmatch(r"\s*-?\d+\s*", written):
        return dict(port.items)[pick(written, dict(port.items), "item")]
    if own_unit and isinstance(written, Real) and not isinstance(written, bool):
        return float(written) * scale.factor + scale.offset
    if own_unit and isinstance(written, Profile) and not written.unit:
        values = written.values * scale.factor + scale.offset
        return copy_with(written, values=values)
    if isinstance(written, list | tuple):
        pairs = ((x, np.shape(x) == (2,)) for x in written)
        return [[x[0], _plain(x[1], port, own_unit)] if is_pair else x for x, is_pair in pairs]
    if isinstance(written, Mapping) and "points" in written:
        return {**written, "points": _plain(written["points"], port, own_unit)}
    if isinstance(written, Mapping) and "values" in written and "unit" not in written:
        return {**written, "values": [_plain(x, port, own_unit) for x in written["values"]]}
    return written
