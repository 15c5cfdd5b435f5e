"""What happens in a run: rules fire, loads are curtailed, and stations change their modes."""

from typing import NamedTuple

from ..components import Curtailment, Resistor
from ..components.device import DeviceMode
from ..mesh.mesh import Mesh
from ..values.profile import Array


class Event(NamedTuple):
    """A row of events.csv."""

    time: float
    name: str
    """That of the rule, the element or the node."""
    event: str


class Notice(NamedTuple):
    """The solver tells that a rule has fired, or else that a branch has a new mode."""

    time: float
    rule: int
    branch: int
    mode: int


def event_of(mesh: Mesh, notice: Notice) -> Event | None:
    """None for a change that is not worth a row."""
    if notice.rule >= 0:
        return Event(notice.time, list(mesh.case.rules)[notice.rule], "fired")
    element, mode = mesh.owners[notice.branch], DeviceMode(notice.mode)
    name = mesh.wiring.owner(element.name)
    is_second_valve = element.name == mesh.wiring.valves.get(name, ("", ""))[1]
    if is_second_valve or (isinstance(element.component, Resistor) and mode != DeviceMode.choked):
        return None
    is_served = isinstance(element.component, Curtailment) and mode == DeviceMode.shut
    return Event(notice.time, name, "served again" if is_served else mode.name)


def limits_at_start(mesh: Mesh, time: float, modes: Array) -> list[Notice]:
    """One for each branch that starts at a limit."""
    limited = (modes > DeviceMode.flow).nonzero()[0].tolist()
    return [Notice(time, -1, branch, int(modes[branch])) for branch in limited]
