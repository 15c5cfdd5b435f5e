"""The model inside the FMU of a grid. It travels with the network, as pandapower's JSON."""

import json
import math
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..python.slave import FmuModel, ModelError
from . import flow

_DATA = json.loads(Path(__file__).with_name("grid.json").read_bytes())
_INPUTS = [(tuple(cell), sign) for cell, sign in _DATA["inputs"]]
_OUTPUTS = [tuple(cell) for cell in _DATA["outputs"]]
_OWN = np.array([row[2] for row in _DATA["variables"][1 : 1 + len(_INPUTS)]], float)
"""The network's own value of each input."""
_STAGES = (0.5, 0.75, 0.9, 0.97, 0.99)
"""The shares of the way from those values at which a hard power flow is solved first."""
_IN_USE = threading.Lock()
"""All instances in a process share one network and one solver."""


@cache
def _network() -> tuple[Any, Any]:
    """The network, and the voltages of its own values."""
    try:
        import pandapower
    except ImportError:
        raise ModelError("the host's Python lacks pandapower; pip install pandapower") from None
    net = pandapower.from_json_string(_DATA["network"], convert=True)
    return net, flow.voltages_of(net)


@cache
def _fast_flow() -> Any:
    try:
        from .fast import FastFlow
    except ImportError:
        return None
    return _DATA["fast"] and FastFlow(_DATA["fast"])


def _by_lightsim(inputs: Any, voltages: Any) -> tuple[Any, Any]:
    if not (found := _fast_flow().solve(inputs, voltages)):
        raise flow.NoConvergence
    return found[0].tolist(), found[1]


def _by_pandapower(inputs: Any, voltages: Any) -> tuple[Any, Any]:
    net, own = _network()
    flow.write(net, _INPUTS, inputs)
    found = flow.solve_from(net, voltages if len(voltages) else own)
    return [flow.read(net, cell) for cell in _OUTPUTS], found


def _outputs(solve: Callable[[Any, Any], tuple[Any, Any]], inputs: Any) -> Any:
    """It starts at the network's own solution, and gets near a collapse in stages from there."""
    voltages = np.zeros(0)
    with suppress(flow.NoConvergence):
        return solve(inputs, voltages)[0]
    for share in _STAGES:
        voltages = solve(_OWN + share * (inputs - _OWN), voltages)[1]
    return solve(inputs, voltages)[0]


def _solve(inputs: Any) -> Any:
    """Where the fast solver finds no solution, pandapower decides."""
    if _fast_flow():
        with suppress(flow.NoConvergence):
            return _outputs(_by_lightsim, inputs)
    return _outputs(_by_pandapower, inputs)


class GridModel(FmuModel):
    """The outputs follow from the inputs alone. So no power flow starts at the last solution: from
    one near a collapse, Newton's method finds the equations' other solution, at low voltages."""

    variables = _DATA["variables"]

    def __init__(self) -> None:
        super().__init__()
        self._solved: Any = None

    def refresh(self, v: list[float]) -> None:
        first_output = 1 + len(_INPUTS)
        if (inputs := v[1:first_output]) != self._solved:
            with _IN_USE:
                v[first_output:] = _solve(np.array(inputs, float))
            self._solved = inputs

    def give_up(self, v: list[float]) -> None:
        v[1 + len(_INPUTS) :] = [math.nan] * len(_OUTPUTS)
        self._solved = None

    def remember(self) -> Any:
        return (self._solved,)

    def recall(self, memory: Any) -> None:
        self._solved = memory[0]


def create() -> GridModel:
    return GridModel()
