"""The devices of a mesh one by one, in plain numbers, and the set-points that cannot all hold."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ..components.base import Values
from ..components.device import UNLIMITED, Device
from ..components.variables import PRESSURE
from ..errors import SimulationError
from ..network.mesh import Mesh
from ..network.profile import Array
from .failures import clock

CONFLICT = 1.0
"""Pressures that differ by more pascals than this contradict each other."""


class Station(NamedTuple):
    """One device with its parameters and present set-points."""

    row: int
    a: int
    b: int
    device: Device
    values: Values

    def limits(self, pa: float, pb: float) -> tuple[float, float, float]:
        self.values.update(pa=pa, pb=pb)
        return self.device.limits(self.values)

    def joins(self) -> bool:
        """Whether it is a plain connection, which makes the pressures at its ends the same."""
        drive, low, _ = self.limits(PRESSURE + 1, PRESSURE)
        return bool(drive == 1 and low == -UNLIMITED)


def stations(mesh: Mesh, signals: Array) -> Iterator[Station]:
    for block in mesh.blocks:
        if isinstance(block.component, Device):
            shared = Values(mesh.shared_parameters(mesh.case.simulation.model))
            own = block.parameters | {name: signals[slots] for name, slots in block.inputs.items()}
            rows = range(block.rows.start, block.rows.stop)
            for row, *numbers in zip(rows, *(x.tolist() for x in own.values()), strict=True):
                values = Values(zip(own, numbers, strict=True))
                values.gas = shared.gas
                yield Station(row, int(mesh.a[row]), int(mesh.b[row]), block.component, values)


class SetPointWatch:
    """Raises SimulationError where set-points contradict each other, so that only the devices'
    tiny resistances would limit a flow."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._switches = [
            slot
            for block in mesh.blocks
            for row in block.component.settings
            if row.kind == "boolean"
            for slot in range(block.inputs[row.name].start, block.inputs[row.name].stop)
        ]
        self._setting: bytes | None = None
        self._suspect = False
        self._checked: Array = np.zeros(0)
        self.active = any(block is not mesh.pipes for block in mesh.blocks)

    def check(self, time: float, signals: Array) -> None:
        setting = (signals[self._switches] > 0.5).tobytes()
        if setting != self._setting:
            self._setting = setting
            self._group(signals)
        if self._suspect and not np.array_equal(signals[2 * self._mesh.n :], self._checked):
            if problem := next(self._conflicts(signals), None):
                when = f" at {clock(time)}" if time else ""
                source = self._mesh.case.source
                raise SimulationError(f"{source}: contradictory set-points{when}: {problem}")
            self._checked = signals[2 * self._mesh.n :]

    def _group(self, signals: Array) -> None:
        """Find the nodes that plain connections join, and what might fight over their pressure."""
        mesh, every = self._mesh, list(stations(self._mesh, signals))
        self._groups = groups = DisjointSet(range(mesh.n))
        others = []
        for station in every:
            if station.joins():
                groups.merge(station.a, station.b)
            else:
                others.append(station)
        self._supplies = {groups[node]: node for node in mesh.supplies.tolist()[::-1]}
        self._rows = {
            x.row for x in others if groups[x.b] in self._supplies or groups.connected(x.a, x.b)
        }
        self._suspect = bool(self._rows) or len(self._supplies) < len(mesh.supplies)
        self._checked = np.zeros(0)

    def _conflicts(self, signals: Array) -> Iterator[str]:
        mesh, groups, held = self._mesh, self._groups, self._mesh.boundary(signals)[1]

        def supply(node: int) -> str:
            return f'the supply "{mesh.node_names[node]}" at {held[node] / 1e5:.6g} bar'

        for node in mesh.supplies.tolist():
            first = self._supplies[groups[node]]
            if abs(held[node] - held[first]) > CONFLICT:
                yield (
                    f"{supply(first)} and {supply(node)} are joined without resistance; give "
                    "them one pressure, make one an injection, or shut a valve between them"
                )
        for station in (x for x in stations(mesh, signals) if x.row in self._rows):
            name = f'the {station.device.name} "{mesh.branch_names[station.row]}"'
            inlet, outlet = (self._supplies.get(groups[node]) for node in (station.a, station.b))
            target = station.device.holds(station.values)
            if groups.connected(station.a, station.b):
                if _pushes(station, *[target / 2 or PRESSURE] * 2):
                    yield f"{name} runs while its ends are joined; part them, or bypass it"
            elif outlet is not None and target > held[outlet] + CONFLICT:
                yield (
                    f"{name} is set to {target / 1e5:.6g} bar, but its outlet is joined to "
                    f"{supply(outlet)}; lower the set-point, or make that supply an injection"
                )
            elif inlet is None or outlet is None:
                continue
            elif _pushes(station, held[inlet], held[outlet]):
                yield f"{name} has no limit between {supply(inlet)} and {supply(outlet)}"


def _pushes(station: Station, pa: float, pb: float) -> bool:
    """Whether its flow is that of its own tiny resistance under a real pressure."""
    drive, _, high = station.limits(pa, pb)
    return bool(drive > 1e3 * CONFLICT and high > 1e-3 * UNLIMITED)
