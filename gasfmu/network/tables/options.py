"""The keys of a `{ file = ... }` profile."""

from dataclasses import dataclass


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
