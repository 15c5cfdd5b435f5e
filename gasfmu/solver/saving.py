"""A run's memory as a snapshot holds it. Its keys are those of snapshot format 1."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from ..components.station import LIMITS
from ..mesh.mesh import Mesh
from ..mesh.signals import Span
from ..values.profile import Array
from .findings import Topic
from .memory import HEAT, RULES, STAGE, TRACKING, WARMTH, WAVES

_CONTROL = {
    "disturbed": "last_disturbance",
    "jolted": "last_jump",
    "undisturbed": "undisturbed",
    "low": "low",
    "high": "high",
    "waves": "waves",
    "said_capped": "warned_capped",
    "said_choking": "warned_choking",
}
"""The keys under "control", which the oldest snapshots lack, and their parts of the memory."""
_BY_PLUG = ("plug_amounts", "plug_blurs", "plug_shares")


def exported(mesh: Mesh, memory: Any) -> dict[str, Any]:
    now, time = STAGE.views(memory.stage, mesh.counts), float(memory.time[0])
    return {
        "time": time,
        "x": now.x.copy(),
        "inflow": now.inflow.copy(),
        "linepack": float(now.linepack[0]),
        "span": [time, time, time, memory.applied.copy(), np.zeros(len(memory.applied))],
        "books": [float(memory.entered[0]), float(memory.left[0])],
        "stepping": [float(memory.proposal[0]), bool(memory.needs_damping[0])],
        "stored": now.stored.copy(),
        "offtake": now.offtake.copy(),
        "totals": {name: memory.totals[x.place] for name, x in mesh.readings.items()},
        "rules": {key: x.copy() for key, x in vars(RULES.views(memory.rules, mesh.counts)).items()},
        "heat": {name: x.copy() for name, x in _heat_parts(mesh, memory).items()},
        "control": {key: getattr(memory, name).copy() for key, name in _CONTROL.items()},
        "tracking": exported_tracking(mesh, TRACKING.views(memory.tracking, mesh.counts)),
    }


def _heat_parts(mesh: Mesh, memory: Any) -> dict[str, Array]:
    """All that the energy equation remembers, by name."""
    if not mesh.case.heat:
        return {}
    heat, now = vars(HEAT.views(memory.heat, mesh.counts)), STAGE.views(memory.stage, mesh.counts)
    warmth = vars(WARMTH.views(heat.pop("warmth"), mesh.counts))
    shown = ("temperature", "duty", "heat_flows", "heat_stored")
    return heat | warmth | {f"stage.{name}": getattr(now, name) for name in shown}


def restore(mesh: Mesh, memory: Any, saved: Mapping[str, Any]) -> None:
    """Puts what was `exported` back into the memory of a run that has just started."""
    now = STAGE.views(memory.stage, mesh.counts)
    memory.time[0], now.linepack[0] = saved["time"], saved["linepack"]
    now.x[:], now.inflow[:] = saved["x"], saved["inflow"]
    begin, end, origin, values, slopes = saved["span"]
    span = Span(begin, end, origin, np.asarray(values), np.asarray(slopes))
    is_saved = np.ones(len(memory.applied), bool)
    if "rules" in saved:
        now.stored[:], now.offtake[:] = saved["stored"], saved["offtake"]
        for name, slot in mesh.readings.items():
            memory.totals[slot.place] = saved["totals"].get(name, 0.0)
        for name, part in vars(RULES.views(memory.rules, mesh.counts)).items():
            part[:] = saved["rules"][name]
    else:  # It was made before stations had their limits among the signals.
        for block, limit in product(mesh.blocks, LIMITS):
            is_saved[block.inputs.get(limit.name, slice(0))] = False
    memory.applied[is_saved] = span.at(saved["time"])
    memory.entered[0], memory.left[0] = saved["books"]
    memory.proposal[0], memory.needs_damping[0] = saved["stepping"]
    if mesh.case.gases:
        _restore_tracking(mesh, TRACKING.views(memory.tracking, mesh.counts), saved["tracking"])
    for name, part in _heat_parts(mesh, memory).items():
        part[:] = saved["heat"][name]
    waves = WAVES.views(memory.waves, mesh.counts)  # Older snapshots have none.
    waves.smooth[:], waves.last_jump[0] = now.x[: len(waves.smooth)], saved["time"]
    if "control" in saved:
        for key, name in _CONTROL.items():
            getattr(memory, name)[:] = saved["control"].get(key, getattr(memory, name))
    memory.warned[:] = [Topic(i).name in saved["warnings"] for i in range(len(memory.warned))]


def exported_tracking(mesh: Mesh, tracking: Any) -> dict[str, Array]:
    """The parts of `memory.TRACKING` by name, with only the plugs that are in use."""
    if not mesh.case.gases:
        return {}
    used, parts = int(tracking.plug_ends.max(initial=0)), dict(vars(tracking))
    for name in _BY_PLUG:
        parts[name] = _by_plug(mesh, parts[name])[:, :used].ravel()
    return {name: values.copy() for name, values in parts.items()}


def _by_plug(mesh: Mesh, values: Array) -> Array:
    return values.reshape(-1, mesh.counts["plugs"] or 1)


def _complete(mesh: Mesh, saved: Mapping[str, Any]) -> dict[str, Any]:
    """In older snapshots each pipe has the same number of plugs, and some parts are missing."""
    pipes, plugs = mesh.counts["pipes"], len(saved["plug_amounts"])
    ends = np.arange(1, pipes + 1) * (plugs // max(pipes, 1))
    none = dict.fromkeys(("offtake", "excesses", "next_excesses"), 0.0)
    return none | {"plug_ends": ends, "plug_blurs": np.zeros(plugs), **saved}


def _restore_tracking(mesh: Mesh, tracking: Any, saved: Mapping[str, Any]) -> None:
    saved = _complete(mesh, saved)
    ends, used = np.r_[0, saved["plug_ends"]], len(saved["plug_amounts"])
    if (np.diff(ends) < 1).any() or ends[-1] != used:
        raise ValueError("its plugs do not fit the pipes")
    for name, values in vars(tracking).items():
        if name not in _BY_PLUG:
            values[:] = saved[name]
        elif used:
            _by_plug(mesh, values)[:, :used] = np.reshape(saved[name], (-1, used))


def mean_shares(mesh: Mesh, saved: Mapping[str, Any]) -> Array | None:
    """The `shares` of a `State`, from the `exported_tracking`."""
    if not (gases := mesh.counts["gases"]):
        return None
    saved = _complete(mesh, saved)
    amounts, firsts = np.array(saved["plug_amounts"]), np.r_[0, saved["plug_ends"]][:-1].astype(int)
    held = np.reshape(saved["plug_shares"], (gases, len(amounts))) * amounts
    in_pipes = np.add.reduceat(held, firsts, axis=1) / np.add.reduceat(amounts, firsts)
    return np.hstack([np.reshape(saved["shares"], (gases, -1)), in_pipes])
