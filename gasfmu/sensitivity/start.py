"""How the start, and what `phs` freezes there, move with the signals and parameters."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import casadi as ca
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..components import FITTINGS
from ..components.device import Device
from ..components.symbolic import column, plain_function, symbols
from ..components.variables import MIX
from ..errors import SimulationError
from ..mesh.mesh import Mesh
from ..mesh.state import State
from ..physics.pipe import mean_pressure
from ..physics.storage import Model
from ..solver.findings import Placing
from ..solver.memory import TAPED
from ..solver.steady import placings
from ..values.profile import Array
from .heat import size_terms
from .linearised import Linearised, Parameter, Probes, Seeds
from .partials import BranchPartials, Effect, ReadingPartials
from .passes import Passes

FOR_EVER = 1e18
"""In seconds: an implicit step this long is a steady state."""
SETTLED = 1e-9
"""The temperatures and the flows are found in turn, until a round changes them by this share of
the largest change."""
PACES = (1.0, 0.3, 0.05)
"""If that fails, it is tried again with rounds that go only this share of the way."""
ROUNDS = 100
"""The most rounds at full pace."""
Terms = list[tuple[Any, Any, Any]]
"""Rows, places and factors of a sparse matrix. Each of the three may be one number for all."""


class StartSlopes:
    """The start satisfies linear equations, one for each entry of the state, in the places of a
    change. `taped` is the first row of the run's tape."""

    def __init__(
        self, mesh: Mesh, origin: State, taped: Array, varied: Collection[Parameter]
    ) -> None:
        x, self._size = origin.vector, mesh.size
        own = Linearised(mesh, x, Model.lumped, varied)
        if mesh.starts_steady:
            settled = taped.copy()
            settled[TAPED.places(mesh.counts).duration] = FOR_EVER
            terms = _steady_terms(own, settled, origin)
        else:
            terms = _given_terms(own, x) + (_fitting_terms(own, taped) if mesh.case.heat else [])
        self._heat = _WarmStart(own, taped) if mesh.case.heat else None
        equations = _matrix(terms, (mesh.size, own.size))
        self._causes = -equations[:, mesh.size :]
        self._frozen = _matrix(_frozen_terms(own, x), (own.size, mesh.size))
        try:
            self._factors = splu(equations[:, : mesh.size])
        except RuntimeError:
            raise SimulationError(
                f"{mesh.case.source}: the steady start has no derivative, since it leaves a "
                "pressure or a flow open; give each node an initial_pressure"
            ) from None

    def forward(self, change: Array) -> None:
        """Fills in the state and the frozen parameters of a change from the rest of it."""
        if self._heat:
            self._heat.forward(change, self._solve)
        else:
            self._solve(change)
        change += self._frozen @ change[: self._size]

    def backward(self, adjoint: Array) -> None:
        """Passes the adjoint of the state and of the frozen parameters on to their causes."""
        adjoint[: self._size] += self._frozen.T @ adjoint
        if self._heat:
            self._heat.backward(adjoint, self._solve_back)
        else:
            self._solve_back(adjoint)

    def _solve(self, change: Array) -> None:
        change[: self._size] = self._factors.solve(self._causes @ change[self._size :])

    def _solve_back(self, adjoint: Array) -> None:
        adjoint[self._size :] += self._causes.T @ self._factors.solve(adjoint[: self._size], "T")
        adjoint[: self._size] = 0.0


class _WarmStart:
    """Changes the flows for the temperatures, and the temperatures for the flows, in turn."""

    def __init__(self, own: Linearised, taped: Array) -> None:
        self._mesh = mesh = own.mesh
        self._passes, none = Passes(own), np.zeros(0, int)
        self._stage = taped[None], Seeds(none, none, none), Probes(none, none, none, none)
        self._sizes = _matrix(size_terms(mesh, own.drift, own.first_place), (own.size, own.size))
        rooms = own.places.signals.start + np.r_[next(iter(mesh.node_inputs.values()))]
        mixes = [
            x for block in mesh.blocks for name, x in block.inputs.items() if name == MIX[0].name
        ]
        rooms = np.r_[rooms, own.places.signals.start + np.r_[0:0, *mixes].astype(int)]
        self._watched = np.r_[: mesh.n, own.drift.temperature, rooms]
        temperatures = np.full(mesh.counts["cells"], mesh.case.gas.temperature)
        self._scales = np.r_[own.origin[: mesh.n], temperatures, np.ones(len(rooms))]

    def forward(self, change: Array, solve: Callable[[Array], None]) -> None:
        def one_round(own: Array) -> None:
            solve(own)
            self._passes.forward(*self._stage, own, np.zeros((0, own.shape[1])))

        change += self._sizes @ change
        self._settle(change, one_round, 1 / self._scales[:, None])

    def backward(self, adjoint: Array, solve: Callable[[Array], None]) -> None:
        def one_round(own: Array) -> None:
            self._passes.backward(*self._stage, own, np.zeros(0))
            solve(own)

        self._settle(adjoint, one_round, self._scales)
        adjoint += self._sizes.T @ adjoint

    def _settle(self, vector: Array, one_round: Callable[[Array], None], weights: Array) -> None:
        for pace in PACES:
            now, most = vector.copy(), 0.0
            for count in range(round(ROUNDS / pace)):
                one_round(new := now.copy())
                moved = np.abs((new - now)[self._watched] * weights).max(0)
                most = np.maximum(most, moved)
                if count and (moved <= SETTLED * most).all():
                    vector[:] = new
                    return
                now += pace * (new - now)
        raise SimulationError(
            f"{self._mesh.case.source}: the temperatures of the start have no derivative, since "
            "they do not settle; look for a loop in which heat alone moves the gas"
        )


def _matrix(terms: Terms, shape: tuple[int, int]) -> Any:
    flat = [[np.ravel(x) for x in np.broadcast_arrays(*term)] for term in [*terms, (0, 0, 0.0)]]
    rows, places, factors = map(np.concatenate, zip(*flat, strict=True))
    return sparse.csc_matrix((factors, (rows, places)), shape)


def _supply_terms(own: Linearised) -> Terms:
    mesh = own.mesh
    held = own.places.signals.start + mesh.in_signals.pressure.start + mesh.supplies
    return [(mesh.supplies, mesh.supplies, 1.0), (mesh.supplies, held, -1.0)]


def _causes_of(own: Linearised, number: int) -> list[tuple[int, Array]]:
    """The effect and the places of each cause of a part."""
    rows = np.arange(own.parts[number].size)
    return [(x.effect, x.place + rows) for x in own.causes if x.part == number]


def _driving(own: Linearised, number: int, found: Array) -> list[tuple[Array, Array]]:
    """The places that move the flows of a block, with their slopes among the results `found`."""
    mesh, slopes = own.mesh, BranchPartials(*found[: len(BranchPartials._fields)])
    j = mesh.blocks[number - 1].rows
    ends = [(mesh.a[j], slopes.slope_a), (mesh.b[j], slopes.slope_b)]
    return ends + [(places, found[effect]) for effect, places in _causes_of(own, number)]


def _fitting_terms(own: Linearised, taped: Array) -> Terms:
    """From given pressures a fitting starts with the flow of its law, which brings heat."""
    mesh, results = own.mesh, Passes(own).partials(taped)
    return [
        (mesh.n + np.r_[block.rows], places, -slope)
        for number, block in enumerate(mesh.blocks, 1)
        if replace(block.component, mixed=False) in FITTINGS
        for places, slope in _driving(own, number, results[number])
    ]


def _steady_terms(own: Linearised, taped: Array, origin: State) -> Terms:
    """Each free node balances, and each branch obeys its law. A shut device that gives an idle part
    its pressure obeys that rule instead."""
    mesh, signals, results = own.mesh, own.places.signals.start, Passes(own).partials(taped)
    flows, placed = mesh.n + np.arange(mesh.m), placings(mesh, origin)
    moving = np.setdiff1d(mesh.free, mesh.held)
    lawful, free = 1.0 * (placed == Placing.none), 1.0 * np.isin(np.arange(mesh.n), moving)
    terms = [*_supply_terms(own), (mesh.held, mesh.held, 1.0)]
    terms += [(mesh.a, flows, free[mesh.a]), (mesh.b, flows, -free[mesh.b]), (flows, flows, lawful)]
    for rows, sign in ((mesh.in_signals.demand, 1.0), (mesh.in_signals.injection, -1.0)):
        terms.append((moving, signals + rows.start + moving, sign))
    for number, block in enumerate(mesh.blocks, 1):
        found, kind, j = results[number], block.component, block.rows
        causes, driving = _causes_of(own, number), _driving(own, number, found)
        terms += [(flows[j], places, -lawful[j] * slope) for places, slope in driving]
        if kind.offtake:
            r, width = kind.readings.index(kind.offtake), len(ReadingPartials._fields)
            own_slopes = found[len(BranchPartials._fields) + r * width :][:width]
            drawing = list(zip((mesh.a[j], mesh.b[j], flows[j]), own_slopes, strict=True))
            drawing += [
                (places, found[effect + len(Effect._fields) + r]) for effect, places in causes
            ]
            terms += [(mesh.a[j], places, free[mesh.a[j]] * slope) for places, slope in drawing]
    for branch in np.flatnonzero(placed).tolist():
        terms += _placing_terms(own, branch, Placing(placed[branch]), taped)
    return terms


def _placing_terms(own: Linearised, j: int, placing: Placing, taped: Array) -> Terms:
    mesh, x = own.mesh, own.origin
    signals = mesh.signals.at(0.0)
    if mesh.case.heat:
        signals[mesh.in_signals.set_points] = TAPED.views(taped, mesh.counts).set_points
    row, a, b = mesh.n + j, mesh.a[j], mesh.b[j]
    if placing == Placing.equal:
        return [(row, a, 1.0), (row, b, -1.0)]
    number = max(k for k, part in enumerate(own.parts) if k and part.first <= j)
    part = own.parts[number]
    assert isinstance(part.component, Device)
    i, v = j - part.first, symbols(part.component)
    set_points = [variable.name for variable in part.component.signals]
    known = {name: np.broadcast_to(value, part.size)[i] for name, value in part.parameters.items()}
    known = {name: value for name, value in known.items() if name in v}
    known |= {
        name: signals[at.start + i] for name, at in zip(set_points, part.signals, strict=True)
    }
    known |= {"pa": x[a], "pb": x[b], "pa_frozen": x[a], "pb_frozen": x[b]}
    causes = ["pa", "pb", *set_points, *(name for k, name in own.first_place if k == number)]
    idle = ca.SX(part.component.idle_pressures(v)[placing == Placing.feeds_b])
    slopes = ca.gradient(idle, column(v[name] for name in causes))
    found = plain_function("idle", [column(v[name] for name in known)], [slopes])([*known.values()])
    places = [a, b, *(cause.place + i for cause in own.causes if cause.part == number)]
    return [
        (row, b if placing == Placing.feeds_b else a, 1.0),
        (row, places, -found.full().ravel()),
    ]


def _given_terms(own: Linearised, x: Array) -> Terms:
    """Only the supplies move, and with them p² along their pipes."""
    mesh = own.mesh
    rest, level = np.setdiff1d(np.arange(mesh.size), mesh.supplies), x + mesh.case.gas.offset
    terms = [*_supply_terms(own), (rest, rest, 1.0)]
    for name, (*ends, part) in mesh.wiring.places.items():
        i, (a, b) = mesh.index[name], (mesh.index[end] for end in ends)
        terms.append((i, [a, b], -np.array([1 - part, part]) * level[[a, b]] / level[i]))
    if (first := own.first_place.get((1, "length"))) is not None:
        for pipe in mesh.wiring.holes:
            terms += _hole_terms(mesh, pipe, first, level)
    for a, *inner, b in mesh.chains.values():
        share = np.arange(1, len(inner) + 1) / (len(inner) + 1)
        for end, weight in ((a, 1 - share), (b, share)) if inner else ():
            terms.append((inner, end, -weight * level[end] / level[inner]))
    return terms


def _hole_terms(mesh: Mesh, pipe: str, first: int, level: Array) -> Terms:
    """A leak's given pressure moves with its share of the way along its pipe. The lengths of the
    segments begin at the place `first`."""
    pieces, length = mesh.wiring.along(pipe), mesh.case.elements[pipe].values["length"]
    terms = Terms()
    for k, site in enumerate(mesh.wiring.holes[pipe]):
        a, b, share = mesh.wiring.places[site.hole.name]
        i = mesh.index[site.hole.name]
        slope = (level[mesh.index[b]] ** 2 - level[mesh.index[a]] ** 2) / (2 * level[i] * length)
        for number, piece in enumerate(pieces):
            places = first + mesh.first_branch[piece.name] + np.arange(piece.segments)
            terms.append((i, places, -slope * ((number <= k) - share)))
    return terms


def _frozen_terms(own: Linearised, x: Array) -> Terms:
    mesh, terms = own.mesh, Terms()
    for (number, name), first in own.first_place.items():
        part = own.parts[number]
        rows = np.arange(part.size)
        if name == "p_start":
            terms.append((first + rows, rows, 1.0))
        elif name in ("pa_frozen", "pb_frozen"):
            nodes = mesh.a if name == "pa_frozen" else mesh.b
            terms.append((first + rows, nodes[part.first + rows], 1.0))
        elif name == "p_frozen":
            a, b = (ends[part.first + rows] for ends in (mesh.a, mesh.b))
            ends = ca.SX.sym("ends", 2)
            slopes = ca.gradient(mean_pressure(mesh.case.gas, ends[0], ends[1]), ends)
            by_a, by_b = plain_function("mean", [ends], [slopes])(np.array([x[a], x[b]])).full()
            terms += [(first + rows, a, by_a), (first + rows, b, by_b)]
    return terms
