"""Finds set-points that cannot all hold, so that only tiny resistances would limit a flow."""

import numpy as np

from ..physics.gas import STANDARD_PRESSURE
from ..values.profile import Array
from .devices import Devices
from .findings import Finding, Topic
from .laws import CONFLICT


class SetPointWatch:
    """Remembers what it has checked, so that it costs little while nothing changes."""

    def __init__(self, devices: Devices) -> None:
        self._devices = devices
        self._checked: Array = np.zeros(0)
        self._joins: Array = np.zeros(0)

    def check(self, time: float, signals: Array) -> None:
        """Raises SimulationError."""
        devices, mesh = self._devices, self._devices.mesh
        setting = signals[mesh.in_signals.pressure.start :]
        if not len(devices.rows) or np.array_equal(setting, self._checked):
            return
        x = np.zeros(mesh.size)
        x[mesh.in_state.p] = STANDARD_PRESSURE
        joins = devices.inspect(x, signals).joins > 0
        if not np.array_equal(joins, self._joins):
            group, supply = devices.groups(joins)
            self._joins, self._group, self._supply = joins, group, supply[group]
        if finding := self._contradiction(time, x, signals):
            raise finding.error(mesh)
        self._checked = setting.copy()

    def _contradiction(self, time: float, x: Array, signals: Array) -> Finding | None:
        """Puts each node at the pressure of the supply that it is joined to, and asks the devices
        what they would do then."""
        mesh, supply = self._devices.mesh, self._supply
        held = signals[mesh.in_signals.pressure]
        for node, first in zip(mesh.supplies.tolist(), supply[mesh.supplies].tolist(), strict=True):
            if abs(held[node] - held[first]) > CONFLICT:
                bars = {"value": held[first] / 1e5, "second": held[node] / 1e5}
                return Finding(Topic.joined_supplies, time, first, node, **bars)

        p = x[mesh.in_state.p]
        p[supply >= 0] = held[supply[supply >= 0]]
        found = self._devices.inspect(x, signals)
        inlet, outlet, pushes = supply[mesh.a], supply[mesh.b], found.pushes > 0
        looped = self._group[mesh.a] == self._group[mesh.b]
        above = ~looped & (outlet >= 0) & (found.holds > p[mesh.b] + CONFLICT)
        wrong = np.flatnonzero(above | pushes & (looped | (inlet >= 0) & (outlet >= 0)))
        if not len(wrong):
            return None
        j = int(wrong[0])
        topic = Topic.joined_ends if looped[j] else Topic.unlimited
        value = found.holds[j] if above[j] else p[mesh.a[j]]
        return Finding(
            Topic.above_supply if above[j] else topic,
            time,
            max(int(inlet[j]), 0),
            max(int(outlet[j]), 0),
            branch=j,
            value=value / 1e5,
            second=p[mesh.b[j]] / 1e5,
        )
