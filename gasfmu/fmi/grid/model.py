"""The model inside the FMU of a grid. It travels with the network, as pandapower's JSON."""

import json
import threading
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ..python.slave import FmuModel, ModelError
from . import flow

_DATA = json.loads(Path(__file__).with_name("grid.json").read_bytes())
_INPUTS = [tuple(cell) for cell in _DATA["inputs"]]
_OUTPUTS = [tuple(cell) for cell in _DATA["outputs"]]
_IN_USE = threading.Lock()
"""All instances in a process share one network."""


@cache
def _network() -> Any:
    try:
        import pandapower
    except ImportError:
        raise ModelError("the host's Python lacks pandapower; pip install pandapower") from None
    return pandapower.from_json_string(_DATA["network"], convert=True)


@lru_cache(maxsize=16)
def _outputs(inputs: tuple[float, ...]) -> tuple[float, ...]:
    with _IN_USE:
        net = _network()
        flow.write(net, _INPUTS, inputs)
        flow.solve(net)
        return tuple(flow.read(net, cell) for cell in _OUTPUTS)


class GridModel(FmuModel):
    """It has no state: the outputs follow from the inputs alone."""

    variables = _DATA["variables"]

    def refresh(self, v: list[float]) -> None:
        first_output = 1 + len(_INPUTS)
        v[first_output:] = _outputs(tuple(v[1:first_output]))


def create() -> GridModel:
    return GridModel()
