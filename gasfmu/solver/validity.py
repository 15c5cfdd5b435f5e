"""Watches whether a run stays in the range where the model holds. c/watch.c is its twin."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..components.device import TRICKLE, DeviceMode
from ..mesh.mesh import Mesh
from ..physics.gas import PAPAY_LIMIT, Gas
from ..physics.pipe import SPEED_LIMIT
from ..physics.storage import Model
from ..values.profile import Array
from .devices import Devices
from .findings import Finding, Topic

DRIFT = 0.05
"""`phs` is far from where it froze once a pressure has changed by this share."""
CHOKING_RATIO = 2.0
"""Near this ratio of pressures, the flow of a gas through an opening reaches the speed of sound."""


def pressure_limit(gas: Gas) -> float:
    """The highest pressure at which its equation of state holds."""
    if gas.is_liquid:
        return math.inf
    is_fitted = gas.compressibility and all(gas.series_terms)
    return float(gas.series_limit if is_fitted else min(gas.series_limit, PAPAY_LIMIT))


class Ranges:
    """The limits that apply to one mesh."""

    def __init__(self, mesh: Mesh) -> None:
        gas = mesh.case.gas
        self.ceiling = min(map(pressure_limit, (gas, *mesh.case.gases.values())))
        self.choking_ratio = math.inf if gas.is_liquid else CHOKING_RATIO
        self.mass_flux = np.zeros(mesh.m)
        """Per unit of flow; zero for what is no pipe."""
        if mesh.pipes:
            area = math.pi / 4 * mesh.pipes.parameters["diameter"] ** 2
            self.mass_flux[mesh.pipes.rows] = gas.rho_n / area
        sloping = mesh.pipes and np.ptp(mesh.height) > 0
        varies = not gas.compressibility or any(gas.series_terms)
        freezes = mesh.case.simulation.model == Model.phs and (sloping or varies)
        self.drift = DRIFT if freezes and not gas.is_liquid else math.inf
        self.default_cap = np.zeros(mesh.m)
        """The `max_ratio` of each branch that has the default one, and else zero."""
        for block in mesh.blocks:
            if "max_ratio" in block.parameters:
                unset = ["max_ratio" not in x.values for x in mesh.owners[block.rows]]
                self.default_cap[block.rows] = block.parameters["max_ratio"] * unset


class RangeWatch:
    """Finds each limit that is passed once: a device's for each device, the others for the run.

    It keeps what it has said in the `memory` of the run.
    """

    def __init__(self, devices: Devices, memory: Any) -> None:
        self._devices, self._memory = devices, memory
        self._mesh, self.ranges = devices.mesh, Ranges(devices.mesh)
        self._cappable = self.ranges.default_cap > 0

    def check(self, time: float, x: Array, before: Array, flows: bool) -> Iterator[Finding]:
        """The step from the state `before` has led to `x`. `flows` says whether those count."""
        memory, mesh, ranges = self._memory, self._mesh, self.ranges
        p, said = x[mesh.in_state.p], memory.said
        if not said[Topic.pressure] and p[node := int(p.argmax())] > ranges.ceiling:
            said[Topic.pressure] = 1
            yield Finding(
                Topic.pressure, time, node, value=p[node] / 1e5, second=ranges.ceiling / 1e5
            )
        if flows and not said[Topic.speed] and mesh.m:
            yield from self._speed(time, p, x[mesh.in_state.q])
        if not said[Topic.drift] and ranges.drift < math.inf:
            change = np.abs(p / memory.frozen - 1)
            if change[node := int(change.argmax())] > ranges.drift:
                said[Topic.drift] = 1
                bars = {"value": p[node] / 1e5, "second": memory.frozen[node] / 1e5}
                yield Finding(Topic.drift, time, node, **bars)
        if len(self._devices.rows):
            yield from self._capped(time, x)
            yield from self._choking(time, x, before)

    def _speed(self, time: float, p: Array, q: Array) -> Iterator[Finding]:
        mesh, gas = self._mesh, self._mesh.case.gas
        flux = np.abs(q) * self.ranges.mass_flux
        if mesh.pipes and mesh.case.gases:
            swell, slope, *_ = (self._memory.applied[x] for x in mesh.pipes.inputs.values())
            flux[mesh.pipes.rows] *= swell + slope * p[mesh.a[mesh.pipes.rows]]
        if flux[flux.argmax()] > SPEED_LIMIT * gas.density(float(p[p.argmin()])):
            speed = flux / gas.density(np.minimum(p[mesh.a], p[mesh.b]))
            if speed[j := int(speed.argmax())] > SPEED_LIMIT:
                self._memory.said[Topic.speed] = 1
                yield Finding(Topic.speed, time, branch=j, value=speed[j])

    def _capped(self, time: float, x: Array) -> Iterator[Finding]:
        memory = self._memory
        suspects = self._cappable & (memory.mode >= DeviceMode.shut) & (memory.said_capped == 0)
        if suspects.any():
            capped = self._devices.inspect(x, memory.applied).capped > 0
            for j in np.flatnonzero(suspects & capped).tolist():
                memory.said_capped[j] = 1
                yield Finding(Topic.capped, time, branch=j, value=self.ranges.default_cap[j])

    def _choking(self, time: float, x: Array, before: Array) -> Iterator[Finding]:
        memory, mesh, rows = self._memory, self._mesh, self._devices.rows
        ends = before[mesh.a[rows]], before[mesh.b[rows]]
        steep = np.maximum(*ends) >= self.ranges.choking_ratio * np.minimum(*ends)
        for j in rows[steep & (memory.mode[rows] == DeviceMode.open)].tolist():
            if not memory.said_choking[j] and abs(x[mesh.in_state.q][j]) > TRICKLE:
                memory.said_choking[j] = 1
                bars = {"value": before[mesh.a[j]] / 1e5, "second": before[mesh.b[j]] / 1e5}
                yield Finding(Topic.choking, time, branch=j, **bars)
