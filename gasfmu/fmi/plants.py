"""The plants, drives and connections inside the FMU of a network, as CasADi functions.

They work on the *board*, a vector that holds what the network is fed, then the number and the value
of an input that is out of its range, and then each plant's inputs, states and outputs. The *torn*
values are those that the plants need before they are known: what the network shows at the end of a
step, and the outputs of later plants. The FMU iterates on them.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import casadi as ca

from ..components import COUPLERS, Component
from ..components.base import Values
from ..components.symbolic import column, function, symbols
from ..components.variables import Variable
from ..mesh.mesh import Mesh
from ..physics.algebra import Expr, clamp, select
from ..solver.columns import Columns
from ..solver.memory import MEMORY, TRACKING

LOOP_TOLERANCE = 1e-6
"""The torn values have settled when each is this close to its answer, as a share of its scale."""
START_TOLERANCE = 1e-9
"""The start tries for this, since its derivatives are differences."""
LOOP_ROUNDS = 80
"""The most trials for one meeting."""
LOOP_FAILURES = 12
"""The search ends after this many trials in which the network fails."""
RETREAT = 0.9
"""While every trial fails, the torn values shrink to this share, so that plants draw less."""
PATIENT_ROUNDS = 4
"""After this many trials in a row without progress, the slopes are learnt anew."""
LEAST_SCALE = 1e-12
"""The scale of a torn value is the largest size that it has had, and at least this."""
UNSETTLED = (
    "the loop through the plants does not settle at %g s, so the closest values are taken; "
    "shorten the step, or smooth what jumps in it"
)


class Plant(NamedTuple):
    name: str
    kind: str
    mixed: bool
    parameters: dict[str, float]

    @property
    def component(self) -> Component:
        return next(type(x)(mixed=self.mixed) for x in COUPLERS if x.name == self.kind)


class PlantWire(NamedTuple):
    """target = (factor × source + offset) × gain ** power + added. An end is the name of a plant,
    or "" for the network, and that of its variable."""

    source: tuple[str, str]
    target: tuple[str, str]
    factor: float
    offset: float
    added: float
    continuous: bool
    power: int = 0
    """Where it is not zero, the gain is that of `Blending.gain` for the gas at hand."""
    basis: int = 0


class Plants:
    """`start(x, given)` and `step(board, x, first, last, tau)` give a new board for the torn values
    `x` and the inputs that no wire sets. `answers(board, readings)` gives what `x` should be."""

    def __init__(self, mesh: Mesh, plants: list[Plant], wires: list[PlantWire]) -> None:
        self.mesh, self.plants, self.wires = mesh, plants, wires
        self.fed = list(dict.fromkeys(x.target[1] for x in wires if not x.target[0]))
        """The inputs of the network that wires set."""
        own = {
            (plant.name, row.name): row
            for plant in plants
            for row in plant.component.variables
            if row.role != "parameter"
        }
        self.rows: dict[tuple[str, str], Variable] = own
        self.places = {key: len(self.fed) + 2 + i for i, key in enumerate(own)}
        """Where each of the plants' variables is on the board."""
        self.size = len(self.fed) + 2 + len(own)
        wired = dict.fromkeys(x.target for x in wires)
        self.given = [key for key, row in own.items() if row.role == "input" and key not in wired]
        self._bounded = {key: own[key] if key[0] else mesh.slots[key[1]].variable for key in wired}
        turn = {x.name: i for i, x in enumerate(plants)} | {"": len(plants)}
        torn = [x for x in wires if turn[x.source[0]] >= turn[x.target[0]]]
        # A switch need not have a consistent value, so it keeps its last one over a step.
        self._torn = [(x, "gain") for x in wires if x.power]
        self._torn += [(x, "value") for x in sorted(torn, key=lambda x: not x.continuous)]
        self.torn = len(self._torn)
        self.iterated = self.torn - sum(not x.continuous for x in torn)
        self.readings: list[tuple[int, int]] = []
        """Each is the mean of two entries of the run's memory."""
        self.functions = self._functions()

    @property
    def faults(self) -> list[str]:
        """For each number on the board, the name of the input and its range."""
        return [
            f'"{".".join(filter(None, key))}" out of its range, {low:g} to {high:g}'
            for key, row in self._bounded.items()
            for low, high in [_range(row)]
        ]

    def _functions(self) -> list[ca.Function]:
        board, x = ca.SX.sym("board", self.size), ca.SX.sym("x", self.torn)
        first, last = (ca.SX.sym(name, len(self.given)) for name in ("first", "last"))
        tau = ca.SX.sym("tau")

        def begin(plant: Plant, v: Values) -> None:
            v.update(plant.component.start(v))

        def advance(plant: Plant, v: Values) -> None:
            """Half a step with the inputs of its beginning, and half with those of its end."""
            kind, before = plant.component, Values(v)
            for key, place in self.places.items():
                if key[0] == plant.name:
                    given = key in self.given
                    before[key[1]] = first[self.given.index(key)] if given else board[place]
            v.update(_moved(kind, Values(v | _moved(kind, before, tau / 2)), tau / 2))

        read: list[ca.SX] = []
        answers = column(self._answers(board, read))
        moving = {"board": board, "x": x, "first": first, "last": last, "tau": tau}
        return [
            function("start", {"x": x, "last": last}, self._board(x, last, begin)),
            function("step", moving, self._board(x, last, advance)),
            function("answers", {"board": board, "readings": column(read)}, answers),
        ]

    def _board(self, x: ca.SX, given: ca.SX, move: Callable[[Plant, Values], None]) -> ca.SX:
        values = {key: given[i] for i, key in enumerate(self.given)}
        torn = {key: x[i] for i, key in enumerate(self._torn)}

        def gather(owner: str) -> None:
            for wire in (x for x in self.wires if x.target[0] == owner):
                source = torn[wire, "value"] if (wire, "value") in torn else values[wire.source]
                value = wire.factor * source + wire.offset
                if wire.power:
                    gain = torn[wire, "gain"]
                    value = value * gain if wire.power > 0 else value / gain
                value += wire.added
                value = value != 0 if self._bounded[wire.target].kind == "boolean" else value
                values[wire.target] = values.get(wire.target, 0.0) + value

        for plant in self.plants:
            gather(plant.name)
            v = symbols(plant.component, plant.parameters)
            v.update({key[1]: value for key, value in values.items() if key[0] == plant.name})
            move(plant, v)
            v.update(plant.component.outputs(v))
            values |= {key: v[key[1]] for key in self.rows if key[0] == plant.name}
        gather("")
        number: Expr = 0.0
        misfit: Expr = 0.0
        for i, (key, row) in enumerate(self._bounded.items(), 1):
            limited = clamp(values[key], *_range(row))
            beyond = ca.fabs(values[key] - limited) > 1e-9 * (1 + ca.fabs(limited))
            number, misfit = select(beyond, i, number), select(beyond, values[key], misfit)
            values[key] = limited
        fed = (values["", name] for name in self.fed)
        return ca.cse(column([*fed, number, misfit, *(values[key] for key in self.rows)]))

    def _answers(self, board: ca.SX, read: list[ca.SX]) -> Iterator[Expr]:
        columns = Columns(self.mesh)

        def reading(one: Any, other: Any = None) -> ca.SX:
            self.readings.append((int(one), int(one if other is None else other)))
            read.append(ca.SX.sym(f"r{len(read)}"))
            return read[-1]

        for wire, what in self._torn:
            if wire.source[0]:
                source = board[self.places[wire.source]]
            elif wire.source[1] in columns.names:
                source = reading(*columns.places[:, columns.names.index(wire.source[1])])
            else:  # The calorific value of what a load draws or feeds, which its gain gives.
                source = 1.0
            flow = wire.factor * source + wire.offset
            yield source if what == "value" else self._gain(wire, flow, reading)

    def _gain(self, wire: PlantWire, flow: Expr, reading: Callable[[Any], ca.SX]) -> Expr:
        """That of the gas which a load of the network feeds or draws, or an element carries."""
        mesh, blending = self.mesh, self.mesh.case.blending
        assert blending
        owner, _, key = (wire.target if wire.power > 0 else wire.source)[1].rpartition(".")
        memory, count = MEMORY.places(mesh.counts), len(mesh.junctions)
        shares = memory.tracking.start + TRACKING.places(mesh.counts).shares.start

        def at(first: int, node: str) -> list[Expr]:
            return [reading(first + g * count + mesh.index[node]) for g in range(len(gases))]

        gases = mesh.case.gases
        if element := mesh.case.elements.get(owner) or mesh.elements.get(owner):
            forward, one, other = flow >= 0, at(shares, element.a), at(shares, element.b)
        else:
            forward = flow < 0 if key == "demand" else flow > 0
            one = blending.shares(at(memory.applied.start + mesh.feeds.start, owner))
            other = at(shares, owner)
        return select(forward, blending.gain(one, wire.basis), blending.gain(other, wire.basis))


def _range(row: Variable) -> tuple[float, float]:
    return -math.inf if row.min is None else row.min, math.inf if row.max is None else row.max


def _moved(kind: Component, v: Values, tau: Expr) -> dict[str, Expr]:
    """The states and the latches after a time `tau`, as in the component's own FMU."""
    states = kind.solution(v, tau)
    outputs = kind.outputs(Values(v | states))
    return states | {
        latch: select(outputs[x] == 0, 1 - v[latch], outputs[x] < 0)
        for latch, x in kind.latches.items()
    }
