"""Many instances of one FMI 2.0 co-simulation FMU, called together."""

import ctypes
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np
from fmpy import fmi2, read_model_description

from ..errors import SimulationError
from ..fmi.python.loader import check_name, resource_location
from ..solver.stepping import StepFailure, Trouble

_WARNING, _ERROR = 1, 3


class InstanceFailure(StepFailure):
    """An FMU has refused a call. The text has what it has logged."""

    def __init__(self, text: str, node: int) -> None:
        super().__init__(Trouble.not_finite, node)
        self.args = (text,)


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


class Channel:
    """Some real variables of all instances: `values` has a row for each instance."""

    def __init__(self, references: Sequence[int], count: int) -> None:
        self.references = (fmi2.fmi2ValueReference * len(references))(*references)
        self.values = np.zeros((count, len(references)))

    @cached_property
    def rows(self) -> list[Any]:
        row = fmi2.fmi2Real * len(self.references)
        return [
            row.from_buffer(self.values, i * ctypes.sizeof(row)) for i in range(len(self.values))
        ]


class Instances:
    """`nodes` has the node at which each instance sits."""

    def __init__(self, folder: Path, names: Sequence[str], nodes: Sequence[int]) -> None:
        description, self._dll = _load(folder)
        self._variables = {variable.name: variable for variable in description.modelVariables}
        self.names, self._nodes = names, nodes
        self._message = ""
        self._queued: list[Iterator[int]] | None = None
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
        calls = map(function, self._handles, *arguments)
        if self._queued is None:
            self._call([calls])
        else:
            self._queued.append(calls)

    def _call(self, queued: list[Iterator[int]]) -> None:
        statuses = list(map(max, *queued) if len(queued) > 1 else queued[0])
        if max(statuses) > _WARNING:
            self.note_status(max(statuses))
            last = max(i for i, status in enumerate(statuses) if status > _WARNING)
            text = f'the FMU of "{self.names[last]}" says: {self._message}'
            raise InstanceFailure(text, self._nodes[last])

    @contextmanager
    def together(self) -> Iterator[None]:
        """Put calls off to the end of the block, and then make all of them for one instance
        before the next, while that is in the processor's cache."""
        queued: list[Iterator[int]] = []
        self._queued = queued
        try:
            yield
        finally:
            self._queued = None
        self._call(queued)

    def addresses(self, *functions: str) -> tuple[Any, list[int | None]]:
        """An array of the instances, and where these FMI functions are, for a caller in C."""
        found = (ctypes.cast(getattr(self._dll, name), ctypes.c_void_p).value for name in functions)
        return (ctypes.c_void_p * len(self._handles))(*self._handles), list(found)

    def note_status(self, status: int) -> None:
        """The worst that such a caller has got."""
        self._running &= status < _ERROR

    def reference(self, name: str) -> int:
        return int(self._variables[name].valueReference)

    def channel(self, *names: str) -> Channel:
        return Channel(list(map(self.reference, names)), len(self.names))

    def set(self, channel: Channel) -> None:
        references = channel.references
        self._each(self._dll.fmi2SetReal, repeat(references), repeat(len(references)), channel.rows)

    def get(self, channel: Channel) -> Any:
        """One row for each variable."""
        references = channel.references
        self._each(self._dll.fmi2GetReal, repeat(references), repeat(len(references)), channel.rows)
        return channel.values.T

    def assign(self, values: Mapping[str, Any]) -> None:
        """Set parameters and inputs of any type, each from a number or an array."""
        settable = (self._variables[name] for name in values)
        kinds: dict[str, list[Any]] = {}
        for variable in settable:
            if variable.causality in ("parameter", "input"):
                kinds.setdefault(variable.type, []).append(variable)
        for name, variables in kinds.items():
            row, count = getattr(fmi2, f"fmi2{name}") * len(variables), len(self.names)
            table = np.empty((count, len(variables)), row._type_)
            for column, variable in zip(table.T, variables, strict=True):
                column[:] = values[variable.name]
            rows = [row.from_buffer(table, i * ctypes.sizeof(row)) for i in range(count)]
            references = (fmi2.fmi2ValueReference * len(variables))(
                *(x.valueReference for x in variables)
            )
            self._each(
                getattr(self._dll, f"fmi2Set{name}"),
                repeat(references),
                repeat(len(variables)),
                rows,
            )

    def initialise(self, values: Mapping[str, Any], time: float = 0.0) -> None:
        self.assign(values)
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
        with self.together():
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
