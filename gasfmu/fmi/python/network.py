"""The model inside the Python FMU of a network. It travels with the solver and the case."""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...case.case import Case
from ...mesh.mesh import Mesh, Slot
from ...mesh.state import State
from ...mesh.steering import Hold, Steering
from ...physics.blending import Blending, Constituent, Term
from ...physics.heat import HeatTable
from ...solver.run import NetworkRun
from ...solver.steady import initial_state
from ...values.profile import Array
from ..plants import Plant, Plants, PlantWire
from .meetings import Meetings
from .slave import FmuModel

_DATA = json.loads(Path(__file__).with_name("network.json").read_bytes())


@cache
def _case() -> Case:
    """Its gases are given by their numbers, so that the FMU needs no library for GERG-2008."""
    case = Case(**_DATA["case"])
    if blending := _DATA["blending"]:
        constituents = tuple(Constituent(*row) for row in blending["constituents"])
        terms = tuple(Term(*row[:3], *map(tuple, row[3:])) for row in blending["terms"])
        vars(case)["blending"] = Blending(constituents, terms, blending["limit"])
    if heat := _DATA["heat"]:
        vars(case)["heat"] = HeatTable(**heat)
    return case


class NetworkModel(FmuModel):
    """Its variables are in the order of `Exposure`."""

    def __init__(self) -> None:
        super().__init__()
        self.variables = _DATA["variables"]
        self._inputs = slice(1, 1 + len(_DATA["slots"]) + len(_DATA["given"]))
        count = len(_DATA["columns"]) + len(_DATA["shown"])
        self._outputs = slice(self._inputs.stop, self._inputs.stop + count)
        self._defaults = np.array([row[2] for row in self.variables[self._inputs]])
        self._mesh = mesh = Mesh(_case())
        self._steering = Steering(mesh.signals)
        self._shifts = np.zeros(len(mesh.signals.constants))
        """What the host adds to each signal."""
        self._run: NetworkRun | None = None
        self._parameters: list[float] = []
        self._lead = 0.0
        """How far the case's time is ahead of the host's."""
        self._meetings: Meetings | None = None
        self._fed: list[Slot] = []
        self._given = np.zeros(0)
        """What the host adds to each input of the plants that no wire sets."""
        if attached := _DATA["attached"]:
            wires = [PlantWire(tuple(a), tuple(b), *rest) for a, b, *rest in attached["wires"]]
            plants = Plants(mesh, [Plant(*row) for row in attached["plants"]], wires)
            self._meetings = Meetings(plants, attached, self._feed, self.warnings)
            self._fed = [mesh.slots[name] for name in plants.fed]
            self._given = np.zeros(len(plants.given))

    def _launch(self, origin: State) -> NetworkRun:
        self._run = NetworkRun(self._mesh, origin, self._steering)
        self._run.warn = self.warnings.append
        return self._run

    def _tune(self, parameters: list[float]) -> None:
        self._parameters = parameters
        for number, block, name, first, end in _DATA["tuned"]:
            self._mesh.blocks[block].parameters[name][first:end] = parameters[number]

    def _apply_inputs(self, v: list[float]) -> None:
        moves, count = np.array(v[self._inputs]) - self._defaults, len(_DATA["slots"])
        self._shifts[_DATA["slots"]], self._given[_DATA["given"]] = moves[:count], moves[count:]
        self._feed(np.zeros(0), np.zeros(0), 0.0, 0.0)

    def _feed(self, before: Array, after: Array, begin: float, end: float) -> None:
        """A fed flow adds to the case's. A fed set-point replaces it, unless the host has moved
        that."""
        shifts, slopes = self._shifts.copy(), np.zeros(len(self._shifts))
        holds = {place: Hold(value, 0.0, 0.0) for place, value in _DATA["holds"]}
        for (place, row), old, new in zip(self._fed, before, after, strict=False):
            if place >= self._mesh.in_signals.pressure.start:
                if shifts[place]:
                    continue
                holds[place] = Hold(0.0, 0.0, 0.0)
            ramps = row.kind == "real" and end > begin
            shifts[place] += old if ramps else new
            slopes[place] = (new - old) / (end - begin) if ramps else 0.0
        if holds != self._steering.holds:
            self._steering.hold_only(holds)
        self._steering.shift(np.arange(len(shifts)), shifts, slopes, begin)

    def start(self, v: list[float]) -> None:
        def launch() -> NetworkRun:
            return self._launch(initial_state(self._mesh, v[0], self._steering))

        self._tune(v[self._outputs.stop :])
        self._apply_inputs(v)
        self.warnings.clear()
        saved = _DATA["resumed"]
        if self._meetings:
            self._meetings.reset([math.nan] if saved else v[self._inputs])
        if saved:
            self._lead = saved["time"] - v[0]
            self._launch(State(self._mesh, saved["origin"])).load(saved)
        elif self._meetings:
            self._meetings.start(v[0], self._given, launch)
        else:
            launch()
        assert self._run
        for branch, number in _DATA["caps"]:
            if self._parameters[number] != self.variables[self._outputs.stop + number][2]:
                self._run.memory.warned_capped[branch] = 1
        self._run.look()

    def step(self, v: list[float], h: float) -> None:
        assert self._run
        self._apply_inputs(v)
        if self._meetings:
            self._meetings.step(self._run, v[0] + self._lead + h, self._given, v[self._inputs])
        else:
            self._run.advance(v[0] + self._lead + h)

    def refresh(self, v: list[float]) -> None:
        assert self._run
        board = self._meetings.memory["board"] if self._meetings else []
        shown = [board[place] for place in _DATA["shown"]]
        v[self._outputs] = self._run.row()[_DATA["columns"]].tolist() + shown

    def remember(self) -> Any:
        plants = self._meetings and self._meetings.memory
        return self._run and (self._run.export(), self._parameters, self._lead, plants)

    def recall(self, memory: Any) -> None:
        if memory:
            run, (saved, parameters, self._lead, plants) = self._run, memory
            is_alike = run and np.array_equal(run.origin.vector, saved["origin"])
            if not (run and is_alike and parameters == self._parameters):
                self._tune(parameters)
                run = self._launch(State(self._mesh, saved["origin"]))
            run.load(saved)
            if self._meetings:
                self._meetings.memory = plants


def create() -> NetworkModel:
    return NetworkModel()
