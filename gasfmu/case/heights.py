"""The heights at which a case's pressures are measured, which gauge units depend on."""

from collections.abc import Collection

from .case import Case


def pressure_height(case: Case, name: str) -> float | None:
    """The height of a pressure of the network, such as "n2.p" or "station.outlet_pressure".

    None if `name` is anything else.
    """
    owner, _, key = name.rpartition(".")
    if owner in case.nodes and key in ("p", "pressure"):
        return case.nodes[owner].height
    if owner in case.elements and key == "outlet_pressure":
        return case.nodes[case.elements[owner].b].height
    return None


def fmu_height(case: Case, variables: Collection[str]) -> float:
    """The height of the attached FMU that has `variables`, such as "plant.p".

    It stands where the pressures are that it reads from the network or, if it reads none, those
    that it sets. If they lie at several heights, or there are none, it stands at sea level.
    """
    read = {pressure_height(case, x.source) for x in case.connections if x.target in variables}
    held = {pressure_height(case, x.target) for x in case.connections if x.source in variables}
    heights = [x for x in read if x is not None] or [x for x in held if x is not None]
    return heights[0] if len(heights) == 1 else 0.0
