"""What a schedule has to hold, as weighted result columns with a highest value."""

from collections.abc import Iterable
from typing import NamedTuple

from ..network.case import Case
from ..network.parts import Element

BAR = 1e5
POWER_SHARE = 0.02
"""This share of a station's `max_power` weighs as much as a bar."""


class Limit(NamedTuple):
    """The weighted sum of the columns must not exceed `most`. Both count in bar, or in what weighs
    as much as a bar."""

    owner: str
    key: str
    weights: dict[str, float]
    most: float


def pressure_limits(case: Case) -> list[Limit]:
    return [
        Limit(name, key, {f"{name}.p": sign / BAR}, sign * bound / BAR)
        for name, node in case.nodes.items()
        for key, sign in (("min_pressure", -1), ("max_pressure", 1))
        if (bound := getattr(node, key))
    ]


def linepack_limit(start: float, pressure: float) -> Limit:
    """It applies at the end alone. `pressure` is about that of the network."""
    return Limit("", "linepack", {"linepack": -pressure / BAR / start}, -pressure / BAR)


def station_limits(stations: Iterable[Element]) -> list[Limit]:
    """The `max_ratio` and the constant `max_power` of these compressors, where they have one."""
    found = []
    for x in stations:
        if ratio := x.values.get("max_ratio"):
            weights = {f"{x.b}.p": 1 / BAR, f"{x.a}.p": -ratio / BAR}
            found.append(Limit(x.name, "max_ratio", weights, 0.0))
        if isinstance(power := x.values.get("max_power"), float) and power > 0:
            weights = {f"{x.name}.power": 1 / (POWER_SHARE * power)}
            found.append(Limit(x.name, "max_power", weights, 1 / POWER_SHARE))
    return found
