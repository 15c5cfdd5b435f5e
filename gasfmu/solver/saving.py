"""A run's memory as a snapshot holds it. Its keys are those of snapshot format 1."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..mesh.mesh import Mesh
from ..mesh.signals import Span
from ..values.profile import Array
from .findings import Topic
from .memory import STAGE, TRACKING

_CONTROL = {
    "disturbed": "last_disturbance",
    "jolted": "last_jump",
    "undisturbed": "undisturbed",
    "low": "low",
    "high": "high",
    "said": "warned",
    "said_capped": "warned_capped",
    "said_choking": "warned_choking",
}
"""The keys under "control", which the oldest snapshots lack, and their parts of the memory."""


def exported(mesh: Mesh, memory: Any) -> dict[str, Any]:
    now, time = STAGE.views(memory.stage, mesh.counts), float(memory.time[0])
    tracking = vars(TRACKING.views(memory.tracking, mesh.counts)) if mesh.case.gases else {}
    return {
        "time": time,
        "x": now.x.copy(),
        "inflow": now.inflow.copy(),
        "linepack": float(now.linepack[0]),
        "span": [time, time, time, memory.applied.copy(), np.zeros(len(memory.applied))],
        "books": [float(memory.entered[0]), float(memory.left[0])],
        "stepping": [float(memory.proposal[0]), bool(memory.needs_damping[0])],
        "control": {key: getattr(memory, name).copy() for key, name in _CONTROL.items()},
        "tracking": {name: values.copy() for name, values in tracking.items()},
    }


def restore(mesh: Mesh, memory: Any, saved: Mapping[str, Any]) -> None:
    """Puts what was `exported` back into the memory of a run that has just started."""
    now = STAGE.views(memory.stage, mesh.counts)
    memory.time[0], now.linepack[0] = saved["time"], saved["linepack"]
    now.x[:], now.inflow[:] = saved["x"], saved["inflow"]
    begin, end, origin, values, slopes = saved["span"]
    span = Span(begin, end, origin, np.asarray(values), np.asarray(slopes))
    memory.applied[:] = span.at(saved["time"])
    memory.entered[0], memory.left[0] = saved["books"]
    memory.proposal[0], memory.needs_damping[0] = saved["stepping"]
    if mesh.case.gases:
        tracking = {"offtake": 0.0} | saved["tracking"]  # Older snapshots have none.
        for name, values in vars(TRACKING.views(memory.tracking, mesh.counts)).items():
            values[:] = tracking[name]
    if "control" in saved:
        for key, name in _CONTROL.items():
            getattr(memory, name)[:] = saved["control"][key]
    else:
        memory.warned[:] = [Topic(i).name in saved["warnings"] for i in range(len(memory.warned))]


def mean_shares(mesh: Mesh, tracking: Mapping[str, Any]) -> Array | None:
    """The `shares` of a `State`, from the parts of `memory.TRACKING` by name."""
    if not (gases := mesh.counts["gases"]):
        return None
    size = mesh.counts["plugs_in_pipe"]
    amounts = np.reshape(tracking["plug_amounts"], (-1, size))
    held = (np.reshape(tracking["plug_shares"], (gases, -1, size)) * amounts).sum(2)
    return np.hstack([np.reshape(tracking["shares"], (gases, -1)), held / amounts.sum(1)])
