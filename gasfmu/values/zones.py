"""Time zones, and what clocks show in them. A *wall time* is what a clock shows, counted in seconds
since it showed 1970-01-01 00:00."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from .profile import Array

DAY, HOUR = 86400.0, 3600.0
EPOCH = datetime(1970, 1, 1)
_REGIONS = {
    "Europe/Berlin": {"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2},
    "Europe/London": {"GMT": 0, "BST": 1, "WET": 0, "WEST": 1},
    "Europe/Helsinki": {"EET": 2, "EEST": 3},
    "America/New_York": {"EST": -5, "EDT": -4},
    "America/Chicago": {"CST": -6, "CDT": -5},
    "America/Denver": {"MST": -7, "MDT": -6},
    "America/Los_Angeles": {"PST": -8, "PDT": -7},
}
"""The zones that a table may be found to be in, each with its labels and their hours from UTC."""
_HOURS = {"Z": 0, "UTC": 0} | {name: x for names in _REGIONS.values() for name, x in names.items()}
LABEL = "|".join(_HOURS)
OFFSET = r"[-+]\d\d?(?::?\d\d)?"


def named(name: str) -> tzinfo:
    """The zone called "Europe/Berlin", "CET/CEST", "CET" or "+01:00". A single label stands for
    its fixed offset. Raises ValueError."""
    text = name.strip().upper()
    if text in _HOURS:
        return timezone(timedelta(hours=_HOURS[text]), text) if _HOURS[text] else UTC
    if found := re.fullmatch(r"(?:UTC|GMT)? ?([-+])(\d\d?)(?::?([0-5]\d))?", text):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return timezone(offset if found[1] == "+" else -offset)
    for region, labels in _REGIONS.items():
        if set(text.split("/")) <= labels.keys():
            return ZoneInfo(region)
    try:
        return ZoneInfo(name.strip())
    except (KeyError, ValueError, OSError):
        raise ValueError(
            f'unknown timezone "{name}"; write one such as "Europe/Berlin", "UTC" or "+01:00"'
        ) from None


def local(name: str) -> tzinfo:
    """As `named`, but "CET" is the zone whose clocks change, as people mean it in a setting."""
    zone = named(name)
    return region_of(zone) or zone


def region_of(zone: tzinfo) -> tzinfo | None:
    """The zone with summer time that a label such as CET belongs to."""
    regions = (key for key, labels in _REGIONS.items() if zone.tzname(None) in labels)
    return next(map(ZoneInfo, regions), None)


def regions() -> list[tzinfo]:
    return [ZoneInfo(name) for name in _REGIONS]


def likeliest(moments: Sequence[datetime]) -> tzinfo:
    """The zone of moments that each have a fixed offset, with its summer time if they show it."""
    first = moments[0].tzinfo
    assert first
    changing = any(moment.tzinfo != first for moment in moments)
    sample = moments[:: len(moments) // 500 + 1]
    for zone in filter(None, [region_of(first), *(regions() if changing else ())]):
        if all(moment.astimezone(zone).utcoffset() == moment.utcoffset() for moment in sample):
            return zone
    return first


def wall_time(moment: datetime) -> float:
    return (moment.replace(tzinfo=None) - EPOCH).total_seconds()


def instants(wall_times: Iterable[float], zone: tzinfo) -> Array:
    """Seconds since 1970 in UTC. A time that the clocks show twice is the later one once the
    earlier is past."""
    found, previous = [], -math.inf
    for wall in wall_times:
        moment = (EPOCH + timedelta(seconds=wall)).replace(tzinfo=zone)
        instant = moment.timestamp()
        previous = (
            instant if instant > previous else max(instant, moment.replace(fold=1).timestamp())
        )
        found.append(previous)
    return np.array(found)


def moment_at(seconds: float, zone: tzinfo | None) -> datetime:
    """That of an instant in a zone or, without one, of a wall time."""
    moment = EPOCH + timedelta(seconds=seconds)
    return moment.replace(tzinfo=UTC).astimezone(zone) if zone else moment


def seconds_of(moment: datetime) -> float:
    """The reverse of `moment_at`."""
    return moment.timestamp() if moment.tzinfo else wall_time(moment)


def to_text(moment: datetime) -> str:
    """ISO 8601, and in brackets the name of a zone whose clocks change."""
    zone = f"[{moment.tzinfo.key}]" if isinstance(moment.tzinfo, ZoneInfo) else ""
    return moment.isoformat(" ") + zone
