"""The master for native FMUs. Python sets them up and stores their states, and C steps them."""

import ctypes
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..solver.native import EFFORT, NativeRun
from .instances import Instances
from .master import BranchFmus, Master

_FUNCTIONS = ("fmi2SetReal", "fmi2SetBoolean", "fmi2GetReal", "fmi2DoStep")
_CHANNELS = ("point", "tangent", "capacity", "mode", "reading", "state", "feed", "set_points")


class _CChannel(ctypes.Structure):
    _fields_ = (("count", ctypes.c_int), ("references", ctypes.c_uint * 16))


class _CFleet(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_void_p) for name in ("handles", *_FUNCTIONS)),
        *((name, _CChannel) for name in _CHANNELS),
        *((name, ctypes.c_int) for name in ("booleans", "moves", "linear", "asked", "worst")),
    )


class _CFleets(ctypes.Structure):
    _fields_ = (
        ("fleets", ctypes.POINTER(_CFleet)),
        ("time", ctypes.c_double),
        *((name, ctypes.c_void_p) for name in ("given", "carry")),
    )


class NativeMaster(NativeRun):
    _engine_file = Path(__file__).with_name("c") / "master.c"
    _effort = EFFORT / 10

    def _start(self, engine: Any = None) -> None:
        self.master = master = Master(self.mesh, "native")
        master.start(self.origin, self.signals)
        self._handles: list[Any] = []
        mix = list(map(master.nodes.reference, self.mesh.node_inputs))
        channels = {"point": master.guess, "tangent": master.tangent, "state": master.state}
        nodes = self._fleet(
            master.nodes, channels | {"feed": master.feed}, mix, linear=master.has_linear_nodes
        )
        fleets = (_CFleet * len(master.all))(nodes, *map(self._branch_fleet, master.branches))
        self._given, self._carry = np.full(len(self.signals), np.nan), np.zeros(self.mesh.size)
        self._fleets = _CFleets(fleets, 0.0, self._given.ctypes.data, self._carry.ctypes.data)
        super()._start(ctypes.byref(self._fleets))
        self.memory.old[:] = master.old

    def _branch_fleet(self, fmus: BranchFmus) -> _CFleet:
        kind, inputs = fmus.block.component, fmus.block.component.signals
        return self._fleet(
            fmus,
            {name: getattr(fmus, name) for name in _CHANNELS[:5]} | {"state": fmus.flow},
            [fmus.reference(row.name) for row in inputs],
            booleans=sum(1 << i for i, row in enumerate(inputs) if row.kind == "boolean"),
            moves=kind.has_inertia,
            linear=kind.ohmic,
        )

    def _fleet(
        self, fmus: Instances, channels: Mapping[str, Any], set_points: Sequence[int], **flags: int
    ) -> _CFleet:
        handles, functions = fmus.addresses(*_FUNCTIONS)
        self._handles.append(handles)
        lists = {name: x.references for name, x in channels.items()} | {"set_points": set_points}
        structs = {name: _CChannel(len(x), tuple(x)) for name, x in lists.items()}
        return _CFleet(ctypes.addressof(handles), *functions, **structs, **flags)

    def _export_engine(self) -> dict[str, Any]:
        self.master.time = self._fleets.time
        return self.master.export()

    def _load_engine(self, memory: Mapping[str, Any]) -> None:
        self.master.load(dict(memory))
        self.memory.old[:], self._fleets.time = self.master.old, self.master.time
        self._given[:] = np.nan

    def close(self) -> None:
        for i, fmus in enumerate(self.master.all):
            fmus.note_status(self._fleets.fleets[i].worst)
        self.master.close()
