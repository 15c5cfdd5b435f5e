"""The engine that co-simulates one FMU for each node and each branch, Python or native.

Python sets the FMUs up and stores their states. c/master.c steps them, and explains the coupling.
"""

import ctypes
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..components.base import CAPACITY, TRIAL, TRIAL_OFFTAKE
from ..components.device import MODE
from ..components.node import TANGENT
from ..components.variables import TAU
from ..mesh.mesh import Block, Mesh
from ..mesh.state import State
from ..mesh.steering import Steering
from ..physics.storage import Model
from ..solver.laws import MOST_POINT
from ..solver.library import DOUBLE, INT, POINTER, Library
from ..solver.problem import SOLVER
from ..solver.run import NetworkRun
from .fmus import NetworkFmus
from .instances import Instances

_FUNCTIONS = ("fmi2SetReal", "fmi2SetBoolean", "fmi2GetReal", "fmi2DoStep")
_CHANNELS = ("point", "tangent", "capacity", "observed", "feed", "state", "set_points")

Exchange = ctypes.CFUNCTYPE(INT, DOUBLE, *[POINTER] * 3, ctypes.POINTER(INT))
"""The function `exchange` of the struct `Engine` in solver/c/network.c."""


class _CChannel(ctypes.Structure):
    _fields_ = (("count", INT), ("references", ctypes.c_uint * MOST_POINT))


class _CInstances(ctypes.Structure):
    _fields_ = (
        *((name, POINTER) for name in ("handles", *_FUNCTIONS)),
        *((name, _CChannel) for name in _CHANNELS),
        ("booleans", ctypes.c_uint64),
        *((name, INT) for name in ("moves", "linear", "asked", "worst")),
    )


class _CMaster(ctypes.Structure):
    _fields_ = (
        ("engine", POINTER * 4),
        ("blocks", ctypes.POINTER(_CInstances)),
        ("time", DOUBLE),
        *((name, POINTER) for name in ("given", "carry")),
    )


def _source() -> str:
    from ..solver.source import library_source

    return library_source((Path(__file__).with_name("c") / "master.c").read_text("utf-8"))


MASTER = Library("master", ("engines/c",), _source, {"gasfmu_master": (None, *[POINTER] * 3)})


class MasterRun(NetworkRun):
    """A run in which the FMUs of this `runtime` give the tangents, and hold the states."""

    def __init__(self, mesh: Mesh, origin: State, steering: Steering | None, runtime: str) -> None:
        super().__init__(mesh, origin, steering)
        self.effort /= 300 if runtime == "python" else 10
        if runtime == "python":
            self.problem.functions = SOLVER.locking_functions
        self.fmus = fmus = NetworkFmus(mesh, runtime, origin.vector, self.signals)
        self._handles: list[Any] = []
        blocks = [
            self._node_block(),
            *(self._branch_block(x, y) for x, y in fmus.branches),
        ]
        self._given, self._carry = np.full(len(self.signals), np.nan), np.zeros(mesh.size)
        self._master = _CMaster(
            blocks=(_CInstances * len(blocks))(*blocks),
            given=self._given.ctypes.data,
            carry=self._carry.ctypes.data,
        )
        self._hand_over()
        self._read_start()

    def _hand_over(self, exchange: Any = None) -> None:
        """Makes the master the solver's engine."""
        MASTER.functions.gasfmu_master(self.problem.struct, ctypes.byref(self._master), exchange)

    def _read_start(self) -> None:
        """The first row, like all others, comes out of the FMUs."""
        mesh, (p, level, linepack) = self.mesh, self.fmus.nodes.get("p", "level", "linepack")
        self.now.x[mesh.in_state.p], self.memory.old[mesh.in_state.p] = p, level
        self.start_linepack, self.now.stored[:] = float(linepack.sum()), linepack[mesh.storages]
        self.now.linepack[0] = np.delete(linepack, mesh.storages).sum()
        self.problem.call("observe")

    def _node_block(self) -> _CInstances:
        channels = {
            "point": ["coupling.p_guess"],
            "tangent": TANGENT,
            "feed": ["injection", "q1", "c1", TAU.name, "coupling.carry"],
            "state": ["p", "level", "linepack"],
            "set_points": list(self.mesh.node_inputs),
        }
        linear = self.settings.model == Model.phs and not self.mesh.node_inputs
        return self._block(self.fmus.nodes, channels, linear=linear)

    def _branch_block(self, block: Block, fmus: Instances) -> _CInstances:
        kind = block.component
        channels = {
            "point": [
                "pa",
                "pb" if "pb" in fmus else "pa",
                "coupling.q_guess",
                TAU.name,
                "coupling.carry",
            ],
            "tangent": TRIAL + TRIAL_OFFTAKE * bool(kind.offtake),
            "capacity": [CAPACITY.name] * kind.stores_gas,
            "observed": [x.name for x in (*kind.readings, *[MODE] * kind.has_modes)],
            "state": ["q"],
            "set_points": [row.name for row in kind.signals],
        }
        booleans = sum(1 << i for i, row in enumerate(kind.signals) if row.kind == "boolean")
        ohmic = kind.ohmic and not block.has_weight
        return self._block(fmus, channels, booleans=booleans, moves=kind.has_inertia, linear=ohmic)

    def _block(
        self, fmus: Instances, channels: Mapping[str, Sequence[str]], **flags: int
    ) -> _CInstances:
        handles, functions = fmus.addresses(*_FUNCTIONS)
        self._handles.append(handles)
        structs = {k: _CChannel(len(x), tuple(map(fmus.reference, x))) for k, x in channels.items()}
        return _CInstances(ctypes.addressof(handles), *functions, **structs, **flags)

    def _export_engine(self) -> dict[str, Any]:
        self.fmus.time = self._master.time
        return super()._export_engine() | {"engine": self.fmus.export()}

    def _load_engine(self, saved: Mapping[str, Any]) -> None:
        super()._load_engine(saved)
        self._load_fmus(saved)

    def _load_fmus(self, saved: Mapping[str, Any]) -> None:
        self.fmus.load(saved["engine"])
        self._master.time, self._given[:] = self.fmus.time, np.nan

    def close(self) -> None:
        for k, fmus in enumerate(self.fmus.all):
            fmus.note_status(self._master.blocks[k].worst)
        self.fmus.close()
