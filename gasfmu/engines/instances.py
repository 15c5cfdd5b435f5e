"""Many instances of one FMI 2.0 co-simulation FMU, called together through FMPy."""

import ctypes
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np
from fmpy import fmi2, read_model_description

from ..errors import SimulationError
from ..fmi.python.loader import check_name, resource_location
from ..values.profile import Array

_WARNING, _ERROR = 1, 3


class InstanceFailure(SimulationError):
    """An FMU has refused a call. The text has what it has logged."""

    name = ""
    """That of the instance."""


@cache
def _load(folder: Path) -> tuple[Any, Any]:
    """The description and the library. FMPy gives the library's functions their signatures;
    calling them directly is three times as fast as through its checking wrappers."""
    check_name(folder)
    description = read_model_description(folder, validate=False)
    slave = fmi2.FMU2Slave(
        guid=description.guid,
        modelIdentifier=description.coSimulation.modelIdentifier,
        unzipDirectory=str(folder),
    )
    return description, slave.dll


class Instances:
    """One instance for each of the `names`. Values go in and out as arrays with an entry for each.

    A call that an instance refuses raises InstanceFailure.
    """

    def __init__(self, folder: Path, names: Sequence[str]) -> None:
        description, self._dll = _load(folder)
        self._variables = {variable.name: variable for variable in description.modelVariables}
        self.names = names
        self._message = ""
        self._tables: dict[tuple[str, ...], tuple[Array, list[Iterable[Any]]]] = {}
        self._callbacks = fmi2.fmi2CallbackFunctions()
        self._callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(self._log)
        self._callbacks.allocateMemory = fmi2.defaultCallbacks.allocateMemory
        self._callbacks.freeMemory = fmi2.defaultCallbacks.freeMemory
        arguments = (
            fmi2.fmi2CoSimulation,
            description.guid.encode(),
            resource_location(folder),
            ctypes.byref(self._callbacks),
            fmi2.fmi2False,
            fmi2.fmi2True,
        )
        self._handles = [self._dll.fmi2Instantiate(name.encode(), *arguments) for name in names]
        self._slots: dict[str, list[Any]] = {}
        self._running = False
        """Whether all are initialised and none has had an error, so that they may be terminated."""
        if not all(self._handles):
            raise SimulationError(
                f"the FMU in {folder} does not start ({self._message}); delete that folder"
            )

    def _log(self, _: Any, __: bytes, status: int, ___: bytes, message: bytes) -> None:
        self._message = message.decode(errors="replace")

    def _each(self, function: Callable[..., int], *arguments: Iterable[Any]) -> None:
        statuses = list(map(function, self._handles, *arguments))
        if max(statuses) > _WARNING:
            self.note_status(max(statuses))
            last = max(i for i, status in enumerate(statuses) if status > _WARNING)
            failure = InstanceFailure(f'the FMU of "{self.names[last]}" says: {self._message}')
            failure.name = self.names[last]
            raise failure

    def addresses(self, *functions: str) -> tuple[Any, list[int | None]]:
        """An array of the instances, and where these FMI functions are, for a caller in C."""
        found = (ctypes.cast(getattr(self._dll, name), ctypes.c_void_p).value for name in functions)
        return (ctypes.c_void_p * len(self._handles))(*self._handles), list(found)

    def note_status(self, status: int) -> None:
        """The worst that such a caller has got."""
        self._running &= status < _ERROR

    def __contains__(self, name: str) -> bool:
        """Whether the FMU has this variable."""
        return name in self._variables

    def reference(self, name: str) -> int:
        return int(self._variables[name].valueReference)

    def _table(self, *names: str) -> tuple[Array, list[Iterable[Any]]]:
        """A row of these variables of one type for each instance, and the arguments with which FMI
        reads or writes those rows."""
        if names not in self._tables:
            row = getattr(fmi2, f"fmi2{self._variables[names[0]].type}") * len(names)
            table = np.zeros((len(self.names), len(names)), row._type_)
            rows = [row.from_buffer(table, i * ctypes.sizeof(row)) for i in range(len(table))]
            references = (fmi2.fmi2ValueReference * len(names))(*map(self.reference, names))
            self._tables[names] = table, [repeat(references), repeat(len(names)), rows]
        return self._tables[names]

    def get(self, *names: str) -> Array:
        """A row for each of these real variables."""
        table, arguments = self._table(*names)
        self._each(self._dll.fmi2GetReal, *arguments)
        return table.T.copy()

    def set(self, values: Mapping[str, Any]) -> None:
        """Set parameters and inputs of any type, each from a number or an array. The values of
        other variables are passed over."""
        kinds: dict[str, list[str]] = {}
        for name in values:
            if self._variables[name].causality in ("parameter", "input"):
                kinds.setdefault(self._variables[name].type, []).append(name)
        for kind, names in kinds.items():
            table, arguments = self._table(*names)
            for i, name in enumerate(names):
                table[:, i] = values[name]
            self._each(getattr(self._dll, f"fmi2Set{kind}"), *arguments)

    def initialise(self, values: Mapping[str, Any], time: float = 0.0) -> None:
        self.set(values)
        self._each(self._dll.fmi2SetupExperiment, *map(repeat, (0, 0.0, time, 0, 0.0)))
        self._each(self._dll.fmi2EnterInitializationMode)
        self._each(self._dll.fmi2ExitInitializationMode)
        self._running = True

    def reset(self) -> None:
        self._running = False
        self._each(self._dll.fmi2Reset)

    def step(self, time: float, h: float) -> None:
        self._each(self._dll.fmi2DoStep, repeat(time), repeat(h), repeat(fmi2.fmi2False))

    def save(self, slot: str) -> None:
        self._each(self._dll.fmi2GetFMUstate, self._emptied(slot))

    def restore(self, slot: str) -> None:
        self._each(self._dll.fmi2SetFMUstate, self._slots[slot])

    def _emptied(self, slot: str) -> list[Any]:
        """pythonfmu leaks a state that is overwritten, so the old ones are freed first."""
        if slot in self._slots:
            self._each(self._dll.fmi2FreeFMUstate, self._slots[slot])
        else:
            self._slots[slot] = [fmi2.fmi2FMUstate() for _ in self._handles]
        return self._slots[slot]

    def close(self) -> None:
        for slot in list(self._slots):
            self._emptied(slot)
        for handle in self._handles:
            if self._running:
                self._dll.fmi2Terminate(handle)
            self._dll.fmi2FreeInstance(handle)
        self._slots, self._handles = {}, []
