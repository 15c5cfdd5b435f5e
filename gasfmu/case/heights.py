"""The heights at which a case's pressures are measured, which gauge units depend on, and the
devices that join two heights."""

import logging
from collections.abc import Collection

from ..components.device import Device
from ..errors import warn
from ..values.fields import listing
from .case import Case
from .checks import connected_parts
from .names import pressure_height


def fmu_height(case: Case, variables: Collection[str]) -> float:
    """The height of the attached FMU that has `variables`, such as "plant.p".

    It stands where the pressures are that it reads from the network or, if it reads none, those
    that it sets. If they lie at several heights, or there are none, it stands at sea level.
    """
    read = {pressure_height(case, x.source) for x in case.connections if x.target in variables}
    held = {pressure_height(case, x.target) for x in case.connections if x.source in variables}
    heights = [x for x in read if x is not None] or [x for x in held if x is not None]
    return heights[0] if len(heights) == 1 else 0.0


def sloping_devices(case: Case) -> list[str]:
    """The names of the valves, stations, resistors and short pipes that join two heights."""
    return [
        name
        for name, x in case.elements.items()
        if isinstance(x.component, Device) and case.nodes[x.a].height != case.nodes[x.b].height
    ]


def weight_notes(case: Case) -> list[str]:
    """For a case whose results differ from those of the releases in which devices had no weight."""
    if "device_weight" in case.tables.get("simulation", {}) or not (names := sloping_devices(case)):
        return []
    return [
        f"the gas has weight between the two heights of {listing(names)}, which earlier releases "
        "left out; device_weight = false in [simulation] gives their results, and true ends this "
        "note"
    ]


def weight_warnings(case: Case) -> list[str]:
    """For a case that leaves out the weight in a loop, or between two supplies."""
    if case.simulation.device_weight or not (names := sloping_devices(case)):
        return []
    supplies = [name for name, node in case.nodes.items() if node.pressure is not None]
    ends = {name: (x.a, x.b) for name, x in case.elements.items()}
    sloping = [ends.pop(name) for name in names]
    others = [*ends.values(), *((supplies[0], name) for name in supplies[1:])]
    apart, whole = (len(connected_parts(case.nodes, x)) for x in (others, others + sloping))
    if apart - whole == len(sloping):
        return []
    return [
        f"the gas has no weight between the two heights of {listing(names)}, as in earlier "
        "releases, so a loop through them may circulate by itself; set device_weight = true in "
        "[simulation]"
    ]


def tell_of_weight(case: Case) -> None:
    """Gives both, for a verb that makes no run."""
    for note in weight_notes(case):
        logging.getLogger("gasfmu").warning("note: %s", note)
    for text in weight_warnings(case):
        warn(f"{case.source}: {text}", stacklevel=3)
