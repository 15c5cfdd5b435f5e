"""Sweeps through a tape without a compiler. c/sweep.c is its twin."""

from functools import cache

import casadi as ca
import numpy as np

from ..equations.vector import Buffered
from ..solver.memory import TAPED
from ..solver.nodal import incidence_of, pressure_update
from ..values.profile import Array
from .linearised import Feeds, Linearised, Probes, Sweep


class PythonSweep(Sweep):
    """States a stage forwards, and lets CasADi turn it round."""

    def __init__(self, linearised: Linearised) -> None:
        super().__init__(linearised)
        self._stage = cache(self._build)
        self._duration = TAPED.places(linearised.mesh.counts).duration.start

    def _build(self, is_start: bool, directions: int) -> Buffered:
        """With no directions it goes backwards."""
        size, width = self.linearised.size, max(directions, 1)
        taped = ca.MX.sym("taped", TAPED.size(self.linearised.mesh.counts))
        given = {"taped": taped, "change": ca.MX.sym("change", size * width)}
        change = ca.reshape(given["change"], width, size).T
        moved = ca.vec(_next_change(self.linearised, taped, change, is_start).T)
        if not directions:
            given["pull"] = ca.MX.sym("pull", size)
            moved = ca.jtimes(moved, given["change"], given["pull"], True)
        return Buffered(given, {"moved": moved})

    def forward(
        self, tape: Array, feeds: Feeds, probes: Probes, change: Array, sums: Array
    ) -> None:
        cuts = np.searchsorted(probes.stages, np.arange(len(tape) + 1))
        for k, taped in enumerate(tape):
            stage = self._stage(not taped[self._duration], change.shape[1])
            np.add.at(change, (feeds.places, feeds.directions[k]), feeds.weights[k])
            stage.inputs["taped"][:], stage.inputs["change"][:] = taped, change.ravel()
            stage()
            change[:] = stage.outputs["moved"].reshape(change.shape)
            change[feeds.places] = 0.0
            if cuts[k] < cuts[k + 1]:
                _, places, weights, rows = (x[cuts[k] : cuts[k + 1]] for x in probes)
                np.add.at(sums, rows, weights[:, None] * change[places])

    def backward(
        self, tape: Array, feeds: Feeds, probes: Probes, pull: Array, gradient: Array
    ) -> None:
        cuts = np.searchsorted(probes.stages, np.arange(len(tape) + 1))
        pulled = np.zeros(feeds.weights.shape)
        for k in reversed(range(len(tape))):
            stage = self._stage(not tape[k, self._duration], 0)
            if cuts[k] < cuts[k + 1]:
                own = slice(cuts[k], cuts[k + 1])
                np.add.at(pull, probes.places[own], probes.weights[own])
            stage.inputs["taped"][:], stage.inputs["pull"][:] = tape[k], pull
            stage()
            pull[:] = stage.outputs["moved"]
            pulled[k], pull[feeds.places] = pull[feeds.places], 0.0
        np.add.at(gradient, feeds.directions, feeds.weights * pulled)


def _next_change(linearised: Linearised, taped: ca.MX, change: ca.MX, is_start: bool) -> ca.MX:
    """The equations of `nodal` and of `Engine.solve`, for small changes around a solved stage."""
    mesh, at = linearised.mesh, linearised.places
    on_tape, width = TAPED.places(mesh.counts), change.shape[1]
    nodes, branches, effects = linearised.partials(taped)
    incidence, junctions = incidence_of(mesh), mesh.counts["junctions"]
    theta, a, b = taped[on_tape.theta], mesh.a.tolist(), mesh.b.tolist()
    per_second = 0.0 if is_start else 1 / (theta * taped[on_tape.duration])
    capacity = nodes.capacity + abs(incidence) @ branches.capacity
    entering = ca.vertcat(taped[on_tape.inflow], ca.MX.zeros(mesh.n - junctions))
    gain = entering - incidence @ taped[on_tape.x][mesh.in_state.q]
    rate = ca.MX.zeros(mesh.n) if is_start else gain / capacity

    def caused(field: str) -> tuple[ca.MX, ca.MX]:
        """What the set-points and parameters add to it, at the nodes and in the branches."""
        found = []
        for part, firsts, own in zip(linearised.parts, linearised.inputs, effects, strict=True):
            pairs = [(getattr(x, field), i) for x, i in zip(own, firsts, strict=True)]
            terms = (slope * change[i : i + part.size, :] for slope, i in pairs)
            found.append(sum(terms, ca.MX(part.size, width)))
        return found[0], ca.vertcat(ca.MX(0, width), *found[1:])

    old_level, old_flow = ca.vertsplit(change[at.old, :], [0, mesh.n, mesh.size])
    signals, where = change[at.signals, :], mesh.in_signals
    injection = signals[where.injection, :] - signals[where.demand, :]
    unforced = branches.slope_old * old_flow + caused("flow")[1]
    own_size, end_size = caused("capacity")

    def flow(p: ca.MX) -> ca.MX:
        return unforced + branches.slope_a * p[a, :] + branches.slope_b * p[b, :]

    def size(p: ca.MX) -> ca.MX:
        ends = branches.capacity_slope_a * p[a, :] + branches.capacity_slope_b * p[b, :]
        return own_size + nodes.capacity_slope * p + abs(incidence) @ (end_size + ends)

    def lacking(p: ca.MX, q: ca.MX) -> ca.MX:
        """What each node needs besides its injection."""
        stored = capacity * per_second * (nodes.slope * p - old_level) + rate * size(p)
        return stored + incidence @ q - injection

    supply = ca.DM(np.isin(np.arange(mesh.n), mesh.supplies).astype(float))
    p, q = ca.vertsplit(change[at.x, :], [0, mesh.n, mesh.size])
    if not is_start:
        p = supply * signals[where.pressure, :]
        own = capacity * nodes.slope * per_second + nodes.capacity_slope * rate
        p += pressure_update(mesh, own, rate, branches, -lacking(p, flow(p)))
        q = flow(p)
    old, level = change[at.old, :], nodes.slope * p
    reading = branches.reading_slope_a * p[a, :] + branches.reading_slope_b * p[b, :]
    return ca.vertcat(
        p,
        q,
        old + (ca.vertcat(level, q) - old) / theta,
        (injection + supply * lacking(p, q))[:junctions, :],
        reading + branches.reading_slope_q * q + caused("reading")[1],
        capacity.T @ level + (nodes.level + mesh.case.gas.offset).T @ size(p),
        change[at.signals.start :, :],
    )
