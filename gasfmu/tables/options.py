"""The keys of a `{ file = ... }` profile."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple


@dataclass(frozen=True)
class Options:
    """Which column to read and how. `read_profile` explains each."""

    column: str
    unit: str | None = None
    time_unit: str | None = None
    time_column: tuple[str, ...] = ()
    start: str | None = None
    interpolation: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_format: str | None = None
    sheet: str | None = None
    timezone: str | None = None
    day_start: str | None = None
    first_hour: str | None = None
    marks: str | None = None
    gaps: str | None = None

    @classmethod
    def of(cls, keys: Mapping[str, Any]) -> "Options":
        texts: dict[str, Any] = {key: str(x) for key, x in keys.items() if x is not None}
        if (names := keys.get("time_column")) is not None:
            listed = names if isinstance(names, list | tuple) else [names]
            texts["time_column"] = tuple(map(str, listed))
        return cls(**texts)


class ColumnReference(NamedTuple):
    """A cell such as "loads.csv:town". `unit` is for a column that states none."""

    file: Path
    column: str
    unit: str | None
