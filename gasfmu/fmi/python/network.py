"""The model inside the Python FMU of a network. It travels with the solver and the case."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...case.case import Case
from ...mesh.mesh import Mesh
from ...physics.blending import Blending, Constituent, Term
from ...solver.integrator import Integrator, python_run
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
    return case


class NetworkModel(FmuModel):
    def __init__(self) -> None:
        super().__init__()
        self.variables = _DATA["variables"]
        self._slots = np.array(_DATA["slots"], int)
        self._inputs = slice(1, 1 + len(self._slots))
        self._defaults = np.array([row[2] for row in self.variables[self._inputs]])
        self._mesh = Mesh(_case())
        self._integrator: Integrator | None = None

    def _launch(self, x: Any, time: float) -> Integrator:
        self._integrator = python_run(self._mesh, x, time)
        self._integrator.warn = self.warnings.append
        return self._integrator

    def _apply_inputs(self, v: list[float]) -> None:
        self._mesh.signals.shift(self._slots, np.array(v[self._inputs]) - self._defaults)

    def start(self, v: list[float]) -> None:
        self._apply_inputs(v)
        self.warnings.clear()
        self._launch(initial_state(self._mesh, self._mesh.signals.at(v[0]), v[0]), v[0]).look()

    def step(self, v: list[float], h: float) -> None:
        assert self._integrator
        self._apply_inputs(v)
        self._integrator.advance(v[0] + h)

    def refresh(self, v: list[float]) -> None:
        assert self._integrator
        v[self._inputs.stop :] = self._integrator.row()[_DATA["columns"]].tolist()

    def remember(self) -> Any:
        return self._integrator and self._integrator.export()

    def recall(self, memory: Any) -> None:
        if memory:
            integrator = self._integrator
            if not (integrator and np.array_equal(integrator.origin, memory["origin"])):
                integrator = self._launch(np.array(memory["origin"]), 0.0)
            integrator.load(memory)


def create() -> NetworkModel:
    return NetworkModel()
