"""Reads the keys of one table of a case against the variables that it may set."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from ..components.curve import MOST_POINTS, Curve, Points
from ..components.variables import FLOW, Variable
from ..errors import CaseError, warn
from ..physics.gas import Gas
from . import units
from .calendar import Calendar
from .profile import Array, Profile, copy_with

_PROFILE_KEYS = ("points", "times", "values", "unit", "time_unit", "interpolation")
_BOOLEANS = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0, "on": 1.0, "off": 0.0}


def suggest(word: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    names = list(known)
    if close := difflib.get_close_matches(str(word), names, n=1):
        return f'did you mean "{close[0]}"?'
    listed = ", ".join(names[:16]) + (", ..." if len(names) > 16 else "")
    return f"choose from: {listed}" if names else "there is none to choose from"


def listing(names: list[str]) -> str:
    """The first five names for a message, and how many more there are."""
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return ", ".join(names[:5]) + more


def pick(word: object, known: Iterable[str], what: str) -> str:
    """The entry of `known` that `word` means, whatever its letter case. Raises CaseError."""
    names = list(known)
    if word in names:
        return str(word)
    alike = [name for name in names if name.lower() == str(word).strip().lower()]
    if len(alike) != 1:
        raise CaseError(f'unknown {what} "{word}"; {suggest(word, names)}')
    return alike[0]


@dataclass(frozen=True)
class Reader:
    """Turns written values into SI, and says where one is wrong."""

    source: str
    gas: Gas | None = None
    bare_numbers: bool = True
    """Python may give SI numbers without a unit; a file may not."""
    height: float = 0.0
    """Gauge pressures count from the air at this height."""
    calendar: Calendar | None = None
    origins: Mapping[str, str] | None = None
    """The table file and the line of each entry, such as "pipes.p1", that comes from one."""
    gases: Mapping[str, Gas] = field(default_factory=dict)
    """Those that are tracked."""
    thermal: bool = False
    """Whether the energy equation is solved."""

    def at(self, height: float) -> "Reader":
        """The reader for values that are measured at `height`."""
        return self if height == self.height else replace(self, height=height)

    def error(self, place: str, problem: object) -> CaseError:
        origins = self.origins or {}
        origin = origins.get(place) or origins.get(place.rpartition(".")[0])
        return CaseError(": ".join(filter(None, (self.source, origin, place, str(problem)))))

    def mapping(self, place: str, table: object) -> Mapping[str, Any]:
        if not isinstance(table, Mapping):
            raise self.error(place, f"expected a table such as {{ key = value }}, not {table!r}")
        return table

    def keys(self, place: str, table: object, known: Iterable[str]) -> dict[str, Any]:
        """A copy of `table` with each key spelled as in `known`, and without None values."""
        spelled: dict[str, Any] = {}
        for key, value in self.mapping(place, table).items():
            name = key if key in known else self.word(place, key, known, "key")
            if name in spelled:
                raise self.error(place, f'"{name}" is given twice; keep one')
            if value is not None:
                spelled[name] = value
        return spelled

    def word(self, place: str, word: object, known: Iterable[str], what: str) -> str:
        try:
            return pick(word, known, what)
        except CaseError as problem:
            raise self.error(place, problem) from None

    def values(
        self, place: str, table: dict[str, Any], fields: Mapping[str, Variable]
    ) -> dict[str, Any]:
        """The SI values of the keys that are `fields`. `table` is left as a file would have it."""
        values = {}
        for key, written in table.items():
            if key in fields:
                try:
                    values[key], table[key] = self.value(written, fields[key])
                except (ValueError, OverflowError) as problem:
                    raise self.error(f"{place}.{key}", problem) from None
        return values

    def value(self, written: Any, field: Variable) -> tuple[Any, Any]:
        """The SI value, and the form in which to store it. Raises ValueError."""
        if field.choices:
            word = written.name if isinstance(written, field.choices) else written
            name = pick(word, field.choices.__members__, field.name)
            return field.choices[name], name
        if isinstance(written, str | Real | np.bool_):
            value, stored = self._scalar(written, field)
            _check_bounds(value, value, field, written)
            return (int(value) if field.kind == "integer" else value), stored
        if field.role != "input":
            raise ValueError(f"expected one value, not {_brief(written)}; it cannot be a profile")
        profile, stored = self._profile(written, field)
        _check_bounds(profile.values.min(), profile.values.max(), field, "the profile")
        return profile, stored

    def curve(self, place: str, table: dict[str, Any], curve: Curve) -> Points:
        """The SI points of a curve in `table`, which is left as a file would have it."""
        written, place = table[curve.name], f"{place}.{curve.name}"
        x_name, y_name = curve.x.name, curve.y.name
        if isinstance(written, np.ndarray):
            written = written.tolist()
        if not isinstance(written, list | tuple) or not 0 < len(written) <= MOST_POINTS:
            wanted = f"a list of 1 to {MOST_POINTS} [{x_name}, {y_name}] pairs"
            raise self.error(place, f"expected {wanted}, not {_brief(written)}")
        points, table[curve.name] = list[tuple[float, float]](), []
        for number, point in enumerate(written, 1):
            try:
                if not isinstance(point, list | tuple) or len(point) != 2:
                    raise ValueError(f"expected [{x_name}, {y_name}], not {_brief(point)}")
                (x, stored_x), (y, stored_y) = map(self.value, point, (curve.x, curve.y))
                if points and x <= points[-1][0]:
                    raise ValueError(f"the {x_name} must rise from point to point; sort the points")
            except (ValueError, OverflowError) as problem:
                raise self.error(place, f"point {number}: {problem}") from None
            points.append((x, y))
            table[curve.name].append([stored_x, stored_y])
        return tuple(points)

    def _scalar(self, written: Any, field: Variable) -> tuple[float, Any]:
        if field.kind == "boolean":
            value = _BOOLEANS.get(written.strip().lower()) if isinstance(written, str) else written
            if value not in (0, 1):
                raise ValueError(f"expected true or false, not {written!r}")
            return float(value), bool(value)
        if isinstance(written, bool | np.bool_) or not isinstance(written, str | Real):
            raise ValueError(f"expected a number, not {_brief(written)}")
        stored: str | float
        if isinstance(written, str):
            number, unit = units.split(written)
            factor, offset = self._conversion(unit, field, f'"{number:g} {{}}"')
            value, stored = number * factor + offset, written
        else:
            value = float(written)
            self._conversion(None, field, f'"{value:g} {{}}"')
            stored = f"{value!r} {units.file_unit(field.unit)}" if _has_unit(field) else value
        if not math.isfinite(value):
            raise ValueError(f"expected a finite number, not {written!r}")
        if field.kind == "integer" or field.whole:
            if value != int(value):
                raise ValueError(f"expected a whole number, not {written!r}")
            stored = int(value)
        return value, stored

    def _conversion(self, unit: str | None, field: Variable, form: str) -> tuple[float, float]:
        """`form` shows how to write the unit, with {} in its place."""
        if not unit:
            if _has_unit(field) and not (unit is None and self.bare_numbers):
                example = form.format(units.example_unit(field.unit))
                raise ValueError(f"the unit is missing; write it as in {example}")
            return 1.0, 0.0
        factor, offset = units.to_si(str(unit), field.unit or "1", self.gas, self.height)
        if re.search(r"(?i)(?<![a-z])mbtu", str(unit)):
            warn(
                f'{self.source}: "{unit}" is read with MBtu as a thousand Btu, but it once meant a '
                "million; write MMBtu for a million, or kBtu for a thousand",
                UserWarning,
            )
        if field.difference and field.unit == "K":
            offset = 0.0
        if offset and field.difference:
            raise ValueError(f'a difference takes no gauge unit; write bar instead of "{unit}"')
        return factor, offset

    def _profile(self, written: Any, field: Variable) -> tuple[Profile, Any]:
        if isinstance(written, list | tuple):
            written = {"points": written}
        if isinstance(written, Mapping):
            keys = {pick(key, _PROFILE_KEYS, "profile key"): x for key, x in written.items()}
            default = "linear" if field.kind == "real" and not field.whole else "step"
            kind = pick(keys.get("interpolation", default), ("linear", "step"), "interpolation")
            if "points" in keys:
                if extra := keys.keys() - {"points", "interpolation"}:
                    raise ValueError(f"points carry their own times and units; drop {min(extra)}")
                profile, points = self._points(keys["points"], field, kind)
                stored = {"points": points, "interpolation": kind}
                return profile, (points if kind == default else stored)
            factor, _ = self._conversion(keys.get("time_unit"), _TIME, 'time_unit = "{}"')
            times = Profile(keys.get("times", ()), keys.get("values", ())).times * factor
            written = Profile(times, keys["values"], keys.get("unit"), kind)
        if not isinstance(written, Profile):
            raise ValueError(f"expected a value or a profile, not {_brief(written)}")
        if field.kind == "boolean" and not np.isin(written.values, (0, 1)).all():
            raise ValueError("a switch takes only 0 and 1 in its profile")
        if field.whole and (written.values % 1).any():
            raise ValueError("it takes only whole numbers in its profile")
        if field.unit in (FLOW, "W", "kg/s") and written.unit:
            written = as_rate(copy_with(written, unit=str(written.unit)))
        factor, offset = self._conversion(written.unit, field, 'unit = "{}"')
        kind = "step" if field.kind == "boolean" or field.whole else written.interpolation
        unit = written.unit or (units.file_unit(field.unit) if _has_unit(field) else None)
        same = (factor, offset) == (1, 0)
        values = written.values if same else written.values * factor + offset
        times = self.calendar.times(written) if self.calendar else written.times
        return (
            copy_with(written, times=times, values=values, unit=None, interpolation=kind),
            copy_with(written, unit=unit, interpolation=kind),
        )

    def _points(self, points: Any, field: Variable, kind: str) -> tuple[Profile, list[list[Any]]]:
        if not isinstance(points, list | tuple):
            raise ValueError(f"points is a list of [time, value] pairs, not {_brief(points)}")
        times, values, stored = [], [], []
        for number, point in enumerate(points, 1):
            if not isinstance(point, list | tuple) or len(point) != 2:
                raise ValueError(f"point {number} must be [time, value], not {_brief(point)}")
            try:
                time, value = self._scalar(point[0], _TIME), self._scalar(point[1], field)
            except ValueError as problem:
                raise ValueError(f"point {number}: {problem}") from None
            times.append(time[0])
            values.append(value[0])
            stored.append([time[1], value[1]])
        return Profile(times, values, None, kind), stored


_TIME = Variable("parameter", "time", "s", "")


def as_rate(profile: Profile) -> Profile:
    """An energy or a volume for each interval as a flow; any other profile as it is."""
    if not (profile.unit and units.is_amount(profile.unit)):
        return profile
    values = profile.values * 3600 / interval_lengths(profile)
    return copy_with(profile, values=values, unit=f"{profile.unit}/h", interpolation="step")


def interval_lengths(profile: Profile) -> Array:
    """Unless its table says so, each interval lasts until the next time, and the last one is as
    long as the one before."""
    if profile.anchor and profile.anchor.lengths is not None:
        return profile.anchor.lengths
    if len(profile.times) == 1:
        raise ValueError(
            f'one row of {profile.unit} has no interval; give a flow such as "{profile.unit}/h"'
        )
    lengths = np.diff(profile.times)
    return np.append(lengths, lengths[-1])


def _has_unit(field: Variable) -> bool:
    return field.unit not in ("", "1")


def _brief(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 40 else text[:37] + "..."


def _check_bounds(low: float, high: float, field: Variable, written: object) -> None:
    unit = f" {units.file_unit(field.unit)}" if _has_unit(field) else ""
    if field.min is not None and low < field.min:
        positive = "positive, " if field.min > 0 >= low else ""
        raise ValueError(
            f"{written} is too small; it must be {positive}at least {field.min:g}{unit}"
        )
    if field.max is not None and high > field.max:
        raise ValueError(f"{written} is too large; it must be at most {field.max:g}{unit}")
