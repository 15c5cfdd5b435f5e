"""Couples the transport of the gases with the pressures and flows. c/tracking.c is its twin.

Before each *stage of transport*, the gas is carried ahead on the present flows, on trial. The mix
that this gives each node and branch, and the volumes that it makes of the loads, become signals
that ramp towards those values. The network then takes its inner steps as with any signals, which
never jump. After that the gas is carried for good, on the amounts that really moved.
"""

import math
from typing import Any

import numpy as np

from ..mesh.mesh import Mesh
from ..mesh.signals import Span
from ..physics.blending import Basis
from ..physics.local_gas import Mix
from ..physics.storage import Model
from ..values.profile import Array
from .memory import TRACKING
from .plugs import Plugs
from .transport import Contents, Passage, Transport

SHARE_CHANGE, MIX_CHANGE = 0.01, 0.005
"""In one stage a junction's share may move by this part of its range, and a ratio of the mix by
this much."""
LEAST_RANGE = 1e-6
CROSSING_STAGES, SHORTEST_STAGE, LONGEST_FLOOR = 700.0, 1.0, 60.0
"""A front moves faster than that, so stages have a floor: the time that gas takes to cross the
network, over this count, within these seconds. Each junction widens a front by up to a stage,
and this count keeps the sum under a tenth of the travel time however many there are."""


class Tracker:
    """It keeps all that it knows in `vector`, which has the parts of `memory.TRACKING`."""

    def __init__(self, mesh: Mesh, vector: Array | None = None) -> None:
        assert mesh.case.blending
        self.mesh, self.blending, self.transport = mesh, mesh.case.blending, Transport(mesh)
        counts, gases = mesh.counts, mesh.counts["gases"]
        vector = np.zeros(TRACKING.size(counts)) if vector is None else vector
        self.memory = memory = TRACKING.views(vector, counts)
        self._assumed, size = memory.assumed.reshape(gases, -1), counts["plugs_in_pipe"]
        plugs = memory.plug_amounts.reshape(-1, size), memory.plug_shares.reshape(gases, -1, size)
        self.contents = Contents(memory.stored, memory.shares.reshape(gases, -1), Plugs(*plugs))
        memory.demand_basis[:], memory.injection_basis[:] = bases(mesh)
        self._junctions = slice(counts["junctions"])
        places = mesh.in_signals
        self._loads = [
            np.arange(x.start, x.stop)[self._junctions] for x in (places.demand, places.injection)
        ]
        first = [mesh.node_inputs, *(block.inputs for block in mesh.blocks)]
        rows = (x for inputs in first for name, x in inputs.items() if name.startswith("mix."))
        self._mixes = np.concatenate([np.arange(x.start, x.stop) for x in rows])
        """Where the signals of the mix are."""

    def feed(self, signals: Array) -> Array:
        """The shares of what enters at each junction."""
        fractions = signals[self.mesh.feeds].reshape(self._assumed.shape)
        return np.array(self.blending.shares(list(fractions)))

    def in_volumes(self, signals: Array, time: float, shares: Array) -> Array:
        """The case's `signals` at `time`, with all that enters as injection and all that leaves
        as demand, in volumes of the gas at hand. What a host or an FMU adds is such a volume."""
        found, feed, shift = signals.copy(), self.feed(signals), self.mesh.signals.shift_at(time)
        inflows, memory = [], self.memory
        bases = memory.demand_basis, memory.injection_basis
        for sign, places, basis in zip((-1, 1), self._loads, bases, strict=True):
            own = sign * (signals[places] - shift[places])
            if basis.max() > Basis.volume:
                own *= self.blending.gain(list(np.where(own > 0, feed, shares)), basis)
            inflows += [own, sign * shift[places]]
        found[self._loads[0]] = np.maximum(np.negative(inflows), 0).sum(0)
        found[self._loads[1]] = np.maximum(inflows, 0).sum(0)
        return found

    def local_shares(self, contents: Contents, x: Array) -> Array:
        """For each gas, its mean share at each node and then in each branch, at the state `x`."""
        upstream = np.where(x[self.mesh.in_state.q] < 0, self.mesh.b, self.mesh.a)
        return np.hstack(self.transport.local(self.memory.stored, contents, upstream))

    def _with_mix(self, signals: Array, contents: Contents, x: Array, frozen: Array) -> Array:
        """Puts the mix of `contents` into `signals`, for the state `x`."""
        mesh, flow, p = self.mesh, x[self.mesh.in_state.q], x[self.mesh.in_state.p]
        upstream, segments = np.where(flow < 0, mesh.b, mesh.a), self.transport.segments
        shares = self.local_shares(contents, x)
        is_frozen = mesh.case.simulation.model == Model.phs
        at = frozen if is_frozen else p
        pressures = np.r_[at, ((at[mesh.a] + at[mesh.b]) / 2)[:segments], p[upstream[segments:]]]
        still = is_frozen & (np.arange(len(pressures)) < mesh.n + segments)
        mix = self.blending.mix(list(shares), pressures, still)
        parts = [(mesh.node_inputs, slice(mesh.n))]
        parts += [
            (x.inputs, slice(mesh.n + x.rows.start, mesh.n + x.rows.stop)) for x in mesh.blocks
        ]
        for inputs, rows in parts:
            for name, values in zip(Mix._fields, mix, strict=True):
                if f"mix.{name}" in inputs:
                    signals[inputs[f"mix.{name}"]] = values[rows]
        return signals

    def _passage(
        self, passed: Array, begin: Array, end: Array, length: float, inflow: Any = None
    ) -> Passage:
        """Between two sets of signals in volumes. Without an `inflow`, the supplies balance."""
        mesh, mean = self.mesh, (begin + end) / 2
        drawn, fed = (length * mean[places] for places in self._loads)
        if inflow is None:
            inflow = fed - drawn
            inflow[mesh.supplies] = mesh.outflow(passed)[mesh.supplies]
        return Passage(passed, inflow, np.maximum(fed, inflow), self.feed(mean))

    def steady_shares(self, x: Array, signals: Array, time: float) -> Array:
        """For each gas, the shares that the flows of `x` keep up: at each junction, and then in
        each pipe."""
        flow, given = x[self.mesh.in_state.q], self.in_volumes(signals, time, self._assumed)
        return self.transport.steady(self._passage(flow, given, given, 1.0))

    def fill(self, x: Array, signals: Array, time: float, shares: Array | None = None) -> Array:
        """Start at the state `x`, and return the signals that then apply. Without `shares`, which
        are laid out as the steady ones, it takes those that the steady solve has found with `x`,
        or else the network's own gas."""
        mesh, memory, transport = self.mesh, self.memory, self.transport
        p, gas, size = x[mesh.in_state.p], mesh.case.gas, mesh.counts["plugs_in_pipe"]
        if shares is None:
            shares = mesh.steady_shares.get(x.tobytes(), np.zeros(1))
        shares = shares + np.zeros((len(self._assumed), transport.junctions + transport.pipes))
        self._assumed[:] = shares[:, self._junctions]
        signals = self.in_volumes(signals, time, self._assumed)
        memory.stored[:] = transport.room * gas.density(p) / gas.rho_n
        self._with_mix(signals, transport.filled(memory.stored, shares, size), x, p)
        swell, slope = (signals[rows] for rows in mesh.node_inputs.values())
        memory.stored[:] /= swell + slope * p
        memory.least[:], memory.most[:] = shares.min(1), shares.max(1)
        memory.initial[:], memory.horizon[0] = 0.0, 0.0
        self._keep(transport.filled(memory.stored, shares, size))
        memory.initial[:], memory.gained[:] = memory.gained, 0.0
        return signals

    def _keep(self, contents: Contents) -> None:
        memory, own = self.memory, self.contents
        own.stored[:], own.values[:] = contents[:2]
        own.plugs.amounts[:], own.plugs.values[:] = contents.plugs
        memory.gained[:] = self.transport.totals(own) - memory.initial
        qualities = np.array(self.blending.qualities(list(own.values)))
        qualities[: len(own.values)] = qualities[: len(own.values)].clip(0, 1)
        memory.quality[:] = qualities.ravel()

    def _ranges(self, shares: Array) -> Array:
        low, high = (
            np.minimum(self.memory.least, shares.min(1)),
            np.maximum(self.memory.most, shares.max(1)),
        )
        return np.asarray(np.maximum(high - low, LEAST_RANGE))

    def _floor(self, inflow: Array) -> float:
        settings = self.mesh.case.simulation
        if settings.fixed_step:
            return settings.step
        crossing = self.memory.stored.sum() / (inflow.clip(0).sum() + 1e-30)
        floor = min(max(crossing / CROSSING_STAGES, SHORTEST_STAGE), LONGEST_FLOOR)
        return float(min(floor / settings.fineness, settings.step))

    def _foresee(self, span: Span, time: float, reach: float, flow: Array) -> Contents:
        """The loads' volumes depend on the gas that reaches them, so it may take a second try."""
        begin, shares = self.in_volumes(span.at(time), time, self._assumed), self._assumed
        for _ in range(2):
            end = self.in_volumes(span.at(time + reach), time + reach, shares)
            passage = self._passage(flow * reach, begin, end, reach)
            before, ahead = shares, self.transport.carried(self.contents, passage)
            shares = ahead.values
            if (
                self.memory.demand_basis.max() == Basis.volume
                or np.abs(shares - before).max() < MIX_CHANGE
            ):
                break
        return ahead

    def plan(self, span: Span, end: float, run: Any, stage: Any) -> tuple[Span, float]:
        """The signals of the next stage, and where it ends, which is `end` at most. `run` and
        `stage` are the views of the run's memory."""
        time, floor, memory = float(run.time[0]), self._floor(stage.inflow), self.memory
        limit, fineness = max(memory.horizon[0], floor), self.mesh.case.simulation.fineness
        while True:
            length = (end - time) / max(math.ceil((end - time) / limit - 1e-6), 1)
            reach = max(length, floor / 2)
            ahead = self._foresee(span, time, reach, stage.x[self.mesh.in_state.q])
            target = self._with_mix(run.applied.copy(), ahead, stage.x, run.frozen)
            moved = np.abs(ahead.values - self._assumed).max(1) / self._ranges(ahead.values)
            mixed = np.abs(target - run.applied).max()
            change = fineness * max(moved.max() / SHARE_CHANGE, mixed / MIX_CHANGE)
            if change <= 1 or min(length, limit) <= floor:
                break
            limit = max(length / min(2 * change, 8), floor)
        memory.horizon[0] = max(limit, 2 * length) if change < 0.4 else limit
        self._trend = (ahead.values - self._assumed) / reach
        first = self.in_volumes(span.at(time), time, self._assumed)
        last = self.in_volumes(
            span.at(time + length), time + length, self._assumed + length * self._trend
        )
        slopes, rows = span.slopes.copy(), np.concatenate(self._loads)
        slopes[rows] = (last - first)[rows] / length
        first[self._mixes] = run.applied[self._mixes]
        slopes[self._mixes] = (target - run.applied)[self._mixes] / reach
        self._planned = Span(span.begin, span.end, time, first, slopes)
        return self._planned, end if length == end - time else time + length

    def note(self, duration: float, flow: Array, inflow: Array) -> None:
        """These flows have held for a while."""
        self.memory.passed[:] += duration * flow
        self.memory.inflow[:] += duration * inflow[self._junctions]

    def carry(self, time: float) -> None:
        """End the stage that was planned, at `time`."""
        memory, span = self.memory, self._planned
        length = time - span.origin
        passage = self._passage(memory.passed, span.values, span.at(time), length, memory.inflow)
        stored, shares, plugs = self.transport.carried(self.contents, passage)
        ranges = self._ranges(shares)
        memory.entered[:] += passage.feed @ passage.fed
        memory.left[:] += shares @ (passage.fed - passage.inflow)
        np.minimum(memory.least, shares.min(1), out=memory.least)
        np.maximum(memory.most, shares.max(1), out=memory.most)
        self._assumed += length * self._trend
        self._keep(Contents(stored, shares, plugs.merged(ranges).merged(ranges)))
        memory.passed[:], memory.inflow[:] = 0.0, 0.0


def bases(mesh: Mesh) -> Array:
    """The `Basis` of each junction's demand in one row, and of its injection in another."""
    return np.array([node.bases for node in mesh.case.nodes.values()], float).T.copy()
