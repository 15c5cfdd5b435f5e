"""The model inside the FMU of a grid. It travels with the network, as pandapower's JSON."""

import json
import threading
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..python.slave import FmuModel, ModelError
from . import flow

_DATA = json.loads(Path(__file__).with_name("grid.json").read_bytes())
_INPUTS = [(tuple(cell), sign) for cell, sign in _DATA["inputs"]]
_OUTPUTS = [tuple(cell) for cell in _DATA["outputs"]]
_IN_USE = threading.Lock()
"""All instances in a process share one network and one solver."""


@cache
def _network() -> Any:
    try:
        import pandapower
    except ImportError:
        raise ModelError("the host's Python lacks pandapower; pip install pandapower") from None
    return pandapower.from_json_string(_DATA["network"], convert=True)


@cache
def _fast_flow() -> Any:
    try:
        from .fast import FastFlow
    except ImportError:
        return None
    return _DATA["fast"] and FastFlow(_DATA["fast"])


def _solve(inputs: Any, voltages: Any) -> tuple[Any, Any]:
    """The outputs and the new voltages. Where the fast solver finds none, pandapower decides."""
    fast = _fast_flow()
    if fast and (found := fast.solve(inputs, voltages)):
        return found[0].tolist(), found[1]
    net = _network()
    flow.write(net, _INPUTS, inputs)
    found = flow.solve_from(net, np.zeros(0) if fast else voltages)
    return [flow.read(net, cell) for cell in _OUTPUTS], voltages if fast else found


class GridModel(FmuModel):
    """The outputs follow from the inputs alone. It remembers its last solution only to start from
    it, and that belongs to the FMU's state, so that a rollback is exact."""

    variables = _DATA["variables"]

    def __init__(self) -> None:
        super().__init__()
        self._solved: Any = None
        self._voltages = np.zeros(0)

    def refresh(self, v: list[float]) -> None:
        first_output = 1 + len(_INPUTS)
        if (inputs := v[1:first_output]) != self._solved:
            with _IN_USE:
                v[first_output:], self._voltages = _solve(np.array(inputs, float), self._voltages)
            self._solved = inputs

    def remember(self) -> Any:
        return self._solved, self._voltages

    def recall(self, memory: Any) -> None:
        self._solved, self._voltages = memory[0], np.asarray(memory[1], float)


def create() -> GridModel:
    return GridModel()
