"""Loads all that a case takes from tables, and finds the calendar that they share."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from datetime import datetime
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..values import schema, units, zones
from ..values.calendar import Calendar, coverage
from ..values.fields import Reader
from ..values.profile import Anchor, Profile, copy_with
from .frames import frame_profile, is_frame
from .options import ColumnReference, Options
from .stamps import read_start

if TYPE_CHECKING:
    from .profiles import TableProfiles

_FILE_KEYS = ("file", *(field.name for field in fields(Options)))
_INLINE_KEYS = ("times", "values", "unit", "time_unit", "interpolation", "start")
_COLUMNS: dict[str, dict[str, Any]] = {
    "nodes": {"feed": None} | schema.NODE | schema.QUALITY_BOUNDS,
    "storages": {"node": None} | schema.STORAGE,
    "leaks": {"node": None, "pipe": None} | schema.LEAK,
}
"""What a file may have for the entries that join no two nodes."""
_PLAIN = (str, float, int, list)


def load_tables(
    reader: Reader, tables: dict[str, Any], folder: Path, curves: Collection[tuple[str, str]]
) -> tuple[Calendar, dict[str, Profile], dict[str, str]]:
    """Puts entries and profiles in place of the references to them. Raises CaseError.

    `curves` has the table and the key of each setting whose pairs are no profile.

    Returns the calendar, the profiles that come from tables by their place in the case, and the
    file and line of each entry that does.
    """
    settings, zone, start = tables["simulation"], None, None
    if "timezone" in settings:
        with _at(reader, "simulation.timezone"):
            zone = zones.local(str(settings["timezone"]))
    if "start" in settings:
        with _at(reader, "simulation.start"):
            start = settings["start"] = read_start(settings["start"])
    loader = _Loader(reader, folder, settings.get("timezone"), curves)
    for key in ("nodes", *schema.ELEMENTS, "storages", "leaks", "fmus"):
        if isinstance(section := tables.get(key), Mapping):
            tables[key] = loader.section(key, section)
    if isinstance(section := tables.get("optimize"), Mapping):
        tables["optimize"] = loader.values("optimize", section, only="price")
    anchors = [x.anchor for x in loader.profiles.values() if x.anchor]
    calendar, profiles = Calendar.of(start, zone, anchors), loader.profiles
    if start is None and not any(x.own_start for x in anchors) and len(anchors) > 1:
        own = reader.values("simulation", dict(settings), schema.SIMULATION)
        if apart := _set_apart(reader, calendar, profiles, schema.Settings(**own).stop):
            tables.update(_replaced(tables, apart))
            profiles = _replaced(profiles, apart)
    return calendar, profiles, loader.origins


def _set_apart(
    reader: Reader, calendar: Calendar, profiles: Mapping[str, Profile], stop: float
) -> dict[Profile, Profile]:
    """If a run from the earliest table misses another, each of them starts at its first row."""
    missed, apart = [], {}
    for place, profile in profiles.items():
        with _at(reader, place):
            moved = copy_with(profile, times=calendar.times(profile))
        if profile.anchor and coverage(moved, stop, calendar.start)[1]:
            missed.append(profile.anchor)
    if not any(isinstance(anchor.zero, datetime) for anchor in missed):
        return {}
    note = (
        f"{missed[0].source} shares no day with a run that starts {calendar.phrase(0)}, so each "
        "table starts at its own first row; give each its start to confirm that"
    )
    for profile in profiles.values():
        if profile.anchor and profile.anchor.zero is not None:
            anchor = profile.anchor._replace(own_start=True, note=note)
            apart[profile] = copy_with(profile, anchor=anchor)
    return apart


def _replaced(value: Any, profiles: Mapping[Profile, Profile]) -> Any:
    if isinstance(value, Mapping):
        return {key: _replaced(x, profiles) for key, x in value.items()}
    return profiles.get(value, value) if isinstance(value, Profile) else value


@contextmanager
def _at(reader: Reader, place: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, OverflowError) as problem:
        raise reader.error(place, problem) from None


def _is_price(place: str) -> bool:
    return place.lower() == "optimize.price"


class _Loader:
    def __init__(
        self, reader: Reader, folder: Path, zone: str | None, curves: Collection[tuple[str, str]]
    ) -> None:
        self.profiles: dict[str, Profile] = {}
        self.origins: dict[str, str] = {}
        self._reader, self._folder, self._zone = reader, folder, zone
        self._curves = curves

    @cached_property
    def _tables(self) -> "TableProfiles":
        """The readers are imported only for a case that has a table."""
        from .files import TableFiles
        from .profiles import TableProfiles

        return TableProfiles(TableFiles())

    def section(self, table: str, section: Mapping[str, Any]) -> dict[str, Any]:
        if table != "fmus" and isinstance(section.get("file"), str | PathLike):
            section = self._from_file(table, section)
        return {name: self._entry(f"{table}.{name}", entry) for name, entry in section.items()}

    def _from_file(self, table: str, section: Mapping[str, Any]) -> dict[str, Any]:
        """The rows of the file, with the section's other entries added or merged into them."""
        from . import entries

        options = {key: x for key, x in section.items() if key in entries.KEYS}
        known = _COLUMNS.get(table) or dict.fromkeys(("from", "to")) | schema.ELEMENTS[table]
        with _at(self._reader, table):
            rows = entries.read_entries(self._tables.files, self._folder, table, options, known)
        merged: dict[str, Any] = {name: entry for name, (entry, _) in rows.items()}
        for name, entry in section.items():
            if name not in options:
                both = name in merged and isinstance(entry, Mapping)
                merged[name] = merged[name] | dict(entry) if both else entry
        self.origins |= {f"{table}.{x}": line for x, (_, line) in rows.items() if x not in section}
        return merged

    def _entry(self, place: str, entry: Any) -> Any:
        if not isinstance(entry, Mapping) or all(isinstance(x, _PLAIN) for x in entry.values()):
            return entry
        found = {}
        for key, x in entry.items():
            if str(key).lower() == ("inputs" if place.startswith("fmus.") else "feed"):
                found[key] = self.values(f"{place}.{key}", x)
            elif str(key).lower() == "machine" and place.startswith("compressors."):
                found[key] = self._machine(f"{place}.{key}", x)
            elif (place.partition(".")[0], str(key).lower()) in self._curves:
                found[key] = x
            else:
                found[key] = x if place.startswith("fmus.") else self._value(f"{place}.{key}", x)
        return found

    def _machine(self, place: str, value: Any) -> Any:
        if isinstance(value, str | PathLike):
            value = {"file": value}
        if not isinstance(value, Mapping) or "file" not in map(str.lower, map(str, value)):
            return value
        from .machine_files import machine_from_file

        with _at(self._reader, place):
            return machine_from_file(value, self._folder)

    def values(self, place: str, table: Any, only: str | None = None) -> Any:
        """A table of values, of which all may be profiles, or `only` one."""
        if not isinstance(table, Mapping):
            return table
        own = [key for key in table if only in (None, str(key).lower())]
        return {**table, **{key: self._value(f"{place}.{key}", table[key]) for key in own}}

    def _value(self, place: str, value: Any) -> Any:
        keys = {str(key).lower() for key in value} if isinstance(value, Mapping) else set()
        if keys & {"file", "column"}:
            value = self._from_column(place, self._reader.keys(place, value, _FILE_KEYS))
        elif keys >= {"times", "values", "start"}:
            value = self._dated(place, self._reader.keys(place, value, _INLINE_KEYS))
        elif isinstance(value, ColumnReference):
            column = {"file": value.file, "column": value.column}
            profile = self._from_column(place, dict(column))
            if value.unit and not profile.unit:
                profile = self._from_column(place, column | {"unit": value.unit})
            value = profile
        elif is_frame(value):
            with _at(self._reader, place):
                value = frame_profile(value, place)
            if _is_price(place) and value.interpolation == "linear":
                ramp = "its values are ramped; to hold them, give a PeriodIndex or a step Profile"
                self._tables.files.say(place, [ramp])
        if isinstance(value, Profile) and value.anchor:
            self.profiles[place] = value
        return value

    def _from_column(self, place: str, keys: dict[str, Any]) -> Profile:
        for key in ("file", "column"):
            if key not in keys:
                raise self._reader.error(place, f'"{key}" is missing; add it')
        file = self._folder / str(keys.pop("file")).replace("\\", "/")
        with _at(self._reader, place):
            options = Options.of({"timezone": self._zone} | keys)
            return self._tables.profile(file, options, _is_price(place))

    def _dated(self, place: str, keys: dict[str, Any]) -> Profile:
        """A profile whose times count from its `start`, as a saved case has those of a table."""
        with _at(self._reader, place):
            factor = units.to_si(str(keys.get("time_unit", "s")), "s")[0]
            kind = keys.get("interpolation", "linear")
            profile = Profile(keys["times"], keys["values"], keys.get("unit"), kind)
            anchor = Anchor(place, read_start(keys["start"]))
        return copy_with(profile, times=profile.times * factor, anchor=anchor)
