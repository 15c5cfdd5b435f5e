"""The model inside the Python FMU of a network. It travels with the solver and the case."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...case.case import Case
from ...mesh.mesh import Mesh
from ...mesh.state import State
from ...mesh.steering import Steering
from ...physics.blending import Blending, Constituent, Term
from ...physics.heat import HeatTable
from ...solver.run import NetworkRun
from ...solver.steady import initial_state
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
    def __init__(self) -> None:
        super().__init__()
        self.variables = _DATA["variables"]
        self._slots = np.array(_DATA["slots"], int)
        self._inputs = slice(1, 1 + len(self._slots))
        self._defaults = np.array([row[2] for row in self.variables[self._inputs]])
        self._mesh = Mesh(_case())
        self._steering = Steering(self._mesh.signals)
        self._run: NetworkRun | None = None

    def _launch(self, origin: State) -> NetworkRun:
        self._run = NetworkRun(self._mesh, origin, self._steering)
        self._run.warn = self.warnings.append
        return self._run

    def _apply_inputs(self, v: list[float]) -> None:
        self._steering.shift(self._slots, np.array(v[self._inputs]) - self._defaults)

    def start(self, v: list[float]) -> None:
        self._apply_inputs(v)
        self.warnings.clear()
        self._launch(initial_state(self._mesh, v[0], self._steering)).look()

    def step(self, v: list[float], h: float) -> None:
        assert self._run
        self._apply_inputs(v)
        self._run.advance(v[0] + h)

    def refresh(self, v: list[float]) -> None:
        assert self._run
        v[self._inputs.stop :] = self._run.row()[_DATA["columns"]].tolist()

    def remember(self) -> Any:
        return self._run and self._run.export()

    def recall(self, memory: Any) -> None:
        if memory:
            run = self._run
            if not (run and np.array_equal(run.origin.vector, memory["origin"])):
                run = self._launch(State(self._mesh, memory["origin"]))
            run.load(memory)


def create() -> NetworkModel:
    return NetworkModel()
