"""Reads one date, clock time or interval as people write it."""

import re
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple

from ..values import units, zones

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_NUMBERS = {name: i for i, name in enumerate(_MONTHS, 1)}
_NUMBERS |= {"mär": 3, "mrz": 3, "mai": 5, "okt": 10, "dez": 12}
_CLOCK = re.compile(
    r"(\d{1,6})(?:[ab]?:|h)([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?|[ab]|uhr|h)?",
    re.I,
)
"""A and B mark the hour that the clocks repeat, which the order of the rows shows as well."""
_WEEKDAY = re.compile(r"(?:mon?|tue|wed|thu|fri?|sat?|sun|di|mi|do|so)[a-z]*[.,]* ", re.I)
_DATE = re.compile(
    r"(\d{1,4}|[a-zä]{3,9})([-./ ]) ?(\d{1,2}|[a-zä]{3,9})[-./, ] ?(\d{1,4})\.?", re.I
)
_DAY_AND_CLOCK = re.compile(r"(.*?\w)\.?(?:[, ]+|(?<=\d)[T_])(\d+(?:[ab]?:|h\d\d).*)", re.I)
_ZONE = re.compile(
    rf"(.*?[\d.m]) ?[(\[]?((?:UTC|GMT) ?{zones.OFFSET}|{zones.LABEL})[)\]]?"
    rf"|(.*:\d\d(?:[.,]\d+)?(?: ?[ap]m)?) ?({zones.OFFSET})",
    re.I,
)
_RANGE = re.compile(
    r"(.+?)(?: (?:-|to|bis) | ?[–—] ?|(?<=:\d\d)(?:-|/)(?=\d\d?:|\d{4}-|\d\d?[./]))(.+)",
    re.I,
)
ORDERS = "dmy"
"""What may lead a date that does not show it: the day, the month or a two-digit year."""


class Stamp(NamedTuple):
    day: date | None
    seconds: float
    """Since that day's midnight. They may pass 24 h."""
    zone: tzinfo | None = None

    @property
    def wall(self) -> float:
        days = (self.day - zones.EPOCH.date()).days if self.day else 0
        return days * zones.DAY + self.seconds

    def moment(self) -> datetime | time:
        moment = zones.moment_at(self.wall, None)
        return moment.replace(tzinfo=self.zone) if self.day else moment.time()


def clock_seconds(text: str) -> float | None:
    """Seconds since midnight. The hours may pass 24."""
    match = _CLOCK.fullmatch(text)
    if not match or (match[4] and int(match[1]) > 12):
        return None
    hours = int(match[1]) % 12 + 12 * (match[4] in "pP") if match[4] else int(match[1])
    return hours * 3600 + int(match[2]) * 60 + float((match[3] or "0").replace(",", "."))


def duration(text: str) -> float | None:
    """The seconds in a text such as "4 h", or "1 days 06:00:00" as pandas writes it."""
    if found := re.fullmatch(r"(\d+) days?,? (\d+:.+)", text):
        seconds = clock_seconds(found[2])
        return None if seconds is None else int(found[1]) * zones.DAY + seconds
    try:
        number, unit = units.split(text)
        return number * units.to_si(unit, "s")[0] if unit[:1].isalpha() else None
    except ValueError:
        return None


def split_range(text: str) -> tuple[str, str] | None:
    """The two ends of what may be an interval. "06:00-07:00" may also be 06:00 at UTC−7."""
    if hours := re.fullmatch(r"(\d\d?) ?[-–] ?(\d\d?)(?: ?h| Uhr)?", text):
        return f"{hours[1]}:00", f"{hours[2]}:00"
    found = _RANGE.fullmatch(text)
    if not found:
        return None
    zone = _ZONE.fullmatch(found[2])
    shared = f" {zone[2]}" if zone and zone[2] and not _ZONE.fullmatch(found[1]) else ""
    return found[1] + shared, found[2]


def stamp(text: str, order: str = "d", date_format: str | None = None) -> Stamp | None:
    """A date, a clock time or both, or None. `date_format` is for all of it, or for the date."""
    try:
        if date_format and (whole := _formatted(text, date_format)):
            return whole
        text, zone = " ".join(text.split()), None
        if found := _ZONE.fullmatch(text):
            text, zone = found[1] or found[3], _zone(found[2] or found[4])
        if date_format and zone and (whole := _formatted(text, date_format)):
            return whole._replace(zone=zone)
        if (seconds := clock_seconds(text)) is not None:
            return Stamp(None, seconds, zone)
        parts = _DAY_AND_CLOCK.fullmatch(text)
        day = _day(parts[1] if parts else text, order, date_format)
        seconds = clock_seconds(parts[2]) if parts else 0.0
        if day and seconds is not None:
            return Stamp(day, seconds, zone)
        return None if date_format else _of(datetime.fromisoformat(text))
    except (ValueError, OverflowError, re.error):
        return None


_zone = lru_cache(64)(zones.named)


def _of(moment: datetime) -> Stamp:
    since = moment.replace(tzinfo=None) - datetime.combine(moment.date(), time())
    return Stamp(moment.date(), since / timedelta(seconds=1), moment.tzinfo)


def _formatted(text: str, date_format: str) -> Stamp | None:
    try:
        found = _of(datetime.strptime(text, date_format))
    except ValueError:
        return None
    return found if re.search("%[dejxcFD]", date_format) else found._replace(day=None)


@lru_cache(64)
def _day(text: str, order: str, date_format: str | None) -> date | None:
    if date_format:
        found = _formatted(text, re.sub(r"[ T,]*%[HI].*", "", date_format))
        return found.day if found else None
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        return date.fromisoformat(text)
    match = _DATE.fullmatch(_WEEKDAY.sub("", text, 1))
    if not match:
        return None
    a, separator, b, c = match.groups()
    if a.isdigit() and (len(a) == 4 or (order == "y" and len(a) == 2 >= len(c))):
        year, month, day = a, b, c
    elif a.isalpha() or (order == "m" and b.isdigit() and separator != "."):
        month, day, year = a, b, c
    else:
        day, month, year = a, b, c
    number = int(month) if month.isdigit() else _NUMBERS.get(month[:3].lower(), 0)
    return (
        date(int(year) + 2000 * (len(year) == 2), number, int(day)) if len(year) in (2, 4) else None
    )


def format_of(text: str, order: str) -> str:
    """The date_format that reads `text` in this order."""
    twelve = re.search(r"[ap]m$", text, re.I)
    year = "%Y" if re.search(r"\d{4}", text) else "%y"
    fields = iter(
        {"d": ["%d", "%m", year], "m": ["%m", "%d", year], "y": [year, "%m", "%d"]}[order]
    )
    clock = iter(["%I" if twelve else "%H", "%M", "%S", "%f"])
    text = re.sub(r"(?<=:\d\d) ?(Z|[-+]\d\d:?\d\d)$", "%z", text)
    text = re.sub(r"[ap]m$", "%p", text, flags=re.I)
    text = re.sub(r"(?<=[-/. ])[A-Za-z]{3}(?=[-/. ])", "%b", text)
    if "%b" in text:
        fields = (x for x in fields if x != "%m")
    return re.sub(r"\d+", lambda _: next(fields, "") or next(clock, ""), text)


def read_start(written: object) -> datetime | time:
    """A start as a case gives it, or as `zones.to_text` writes it. Raises ValueError."""
    if isinstance(written, datetime) and (key := getattr(written.tzinfo, "zone", None)):
        written = written.astimezone(zones.named(key))  # A zone of pytz has one fixed offset.
    text = zones.to_text(written) if isinstance(written, datetime) else str(written).strip()
    text, _, region = text.removesuffix("]").partition("[")
    readings = {found.moment() for order in "dm" if (found := stamp(text, order))}
    if len(readings) != 1:
        cause = "could have the day or the month first" if readings else "is no date or time"
        raise ValueError(f'"{text}" {cause}; write it like "2024-01-31 06:00"')
    start = readings.pop()
    if not isinstance(start, datetime) or not (start.tzinfo or region):
        return start
    zone = zones.named(region) if region else zones.likeliest([start])
    return start.astimezone(zone) if start.tzinfo else start.replace(tzinfo=zone)
