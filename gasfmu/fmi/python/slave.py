"""The FMI 2.0 calls of every Python FMU. It needs the standard library and pythonfmu alone.

No exception may leave a call: pythonfmu would report a fatal error and corrupt its memory.
"""

import atexit
import contextlib
import ctypes
import functools
import json
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pythonfmu import Fmi2Slave
from pythonfmu.enums import Fmi2Status


class ModelError(Exception):
    """The model cannot do what was asked; the text says why."""


class FmuModel:
    """The equations behind an FMU. They work on `v`, the values by value reference."""

    variables: Sequence[tuple[str, str, float, float, float]]
    """Name, role, default, minimum and maximum."""

    def __init__(self) -> None:
        self.warnings: list[str] = []

    def start(self, v: list[float]) -> None:
        """Work out the initial state from the parameters and inputs."""

    def step(self, v: list[float], h: float) -> None:
        """Move the state on from the time `v[0]`."""

    def refresh(self, v: list[float]) -> None:
        """Bring the outputs up to date."""

    def query(self, v: list[float]) -> None:
        """Work out the variables that are worked out only when they are read."""

    def remember(self) -> Any:
        """What it keeps outside `v`, as data for JSON that later steps do not change."""

    def recall(self, memory: Any) -> None:
        """Go back to what `remember` gave."""


@functools.cache
def _release_before_exit(binary: Path) -> None:
    """pythonfmu's Linux binary frees one object twice at exit, unless it is released earlier."""
    with contextlib.suppress(OSError, AttributeError, UnicodeError):
        atexit.register(ctypes.CDLL(str(binary), os.RTLD_NOLOAD).finalizePythonInterpreter)


@functools.cache
def _tables(variables: tuple[Any, ...]) -> tuple[dict[str, list[Any]], list[set[int]]]:
    """The bounds by role, and what can be set before and while running. Instances share them."""
    limits: dict[str, list[Any]] = {"parameter": [], "input": [], "output": [], "query": []}
    for reference, (_, role, _, low, high) in enumerate(variables):
        limits.setdefault(role, []).append((reference, low, high))
    parameters, inputs = ({row[0] for row in limits[role]} for role in ("parameter", "input"))
    return limits, [parameters | inputs, inputs]


class Slave(Fmi2Slave):
    def __init__(self, model: FmuModel, **options: Any) -> None:
        super().__init__(**options)
        for name in ("pythonfmu", self.modelName):  # It has the first name behind loader.c.
            _release_before_exit(Path(self.resources).parent / f"binaries/linux64/{name}.so")
        self._model = model
        self._v = [row[2] for row in model.variables]
        self._limits, self._settable = _tables(tuple(map(tuple, model.variables)))
        self._queries = {row[0] for row in self._limits["query"]}
        self._running = False
        self._stale = True
        self._fault = ""
        """Why no step can be taken."""

    def setup_experiment(self, start_time: float, *_: Any) -> None:
        self._v[0] = start_time
        self._stale = True

    def exit_initialization_mode(self) -> None:
        self._update()
        self._running = True
        if self._fault:
            self._say(self._fault, Fmi2Status.error)
        self._pass_on_warnings()

    def _pass_on_warnings(self) -> None:
        while self._model.warnings:
            self._say(self._model.warnings.pop(0), Fmi2Status.warning)

    def do_step(self, current_time: float, step_size: float) -> bool:
        model, v = self._model, self._v
        before, memory = v.copy(), model.remember()
        try:
            if self._fault:
                raise ModelError(self._fault)
            if not 0 < step_size < math.inf:
                raise ModelError("the step size must be positive")
            self._check("input")
            v[0] = current_time
            model.step(v, step_size)
            v[0] = current_time + step_size
            model.refresh(v)
            self._check("output")
        except Exception as problem:
            self._v = before
            model.recall(memory)
            self._pass_on_warnings()
            self._say(f"the step from {current_time:g} s fails: {problem}", Fmi2Status.discard)
            return False
        self._stale = False
        if model.warnings:
            self._pass_on_warnings()
        return True

    def _check(self, role: str) -> None:
        v = self._v
        for reference, low, high in self._limits[role]:
            if not low <= v[reference] <= high:
                name, value = self._model.variables[reference][0], v[reference]
                bound = f"at least {low:g}" if value < low else f"at most {high:g}"
                wanted = bound if math.isfinite(value) else "finite"
                raise ModelError(f"the {role} {name} is {value:g}, but must be {wanted}")

    def _update(self) -> None:
        """Refresh the outputs. Where that fails they keep their last values."""
        before = self._v.copy()
        try:
            if not self._running:
                self._fault = ""
                self._check("parameter")
                self._check("input")
                self._model.start(self._v)
            self._model.refresh(self._v)
            self._check("output")
        except Exception as problem:
            self._v = before
            if not self._running:
                self._fault = f"initialisation fails: {problem}"
        self._stale = False

    def _say(self, text: str, status: Fmi2Status) -> None:
        self.log(text.replace("%", "%%").replace("#", "##"), status)

    def get_real(self, vrs: list[int]) -> list[float]:
        if self._stale and not (self._running and self._queries.issuperset(vrs)):
            self._update()
        v = self._v
        if not (self._fault or self._queries.isdisjoint(vrs)):
            try:
                self._model.query(v)
            except Exception:
                for reference in self._queries:
                    v[reference] = math.nan
        try:
            return [v[reference] for reference in vrs]
        except IndexError:
            self._say("a value reference is unknown", Fmi2Status.error)
            return [0.0] * len(vrs)

    def get_integer(self, vrs: list[int]) -> list[int]:
        return [int(value) for value in self.get_real(vrs)]

    def get_boolean(self, vrs: list[int]) -> list[bool]:
        return [bool(value) for value in self.get_real(vrs)]

    def get_string(self, vrs: list[int]) -> list[str]:
        return [""] * len(vrs)

    def set_real(self, vrs: list[int], values: list[Any]) -> None:
        v, settable = self._v, self._settable[self._running]
        for reference, value in zip(vrs, values, strict=False):
            if reference in settable:
                v[reference] = value
            else:
                self._say(f"value reference {reference} cannot be set now", Fmi2Status.error)
        self._stale = True

    def set_integer(self, vrs: list[int], values: list[Any]) -> None:
        self.set_real(vrs, [float(value) for value in values])

    set_boolean = set_integer

    def set_string(self, vrs: list[int], values: list[str]) -> None:
        """There are no strings."""

    def _get_fmu_state(self) -> tuple[Any, ...]:
        """Tuples of numbers, unlike lists, cost the garbage collector nothing."""
        return tuple(self._v), self._model.remember(), self._running, self._stale, self._fault

    def _set_fmu_state(self, state: Any) -> None:
        try:
            v, memory, running, stale, fault = state
            if len(v) != len(self._v):
                raise ValueError
            self._model.recall(memory)
        except Exception:
            self._fault = "the state that was set is damaged, or from another FMU"
            self._say(self._fault, Fmi2Status.error)
            return
        self._v, self._running, self._stale, self._fault = list(v), bool(running), stale, fault

    @staticmethod
    def _fmu_state_to_bytes(state: Any) -> bytes:
        return json.dumps(state, default=lambda array: array.tolist()).encode()

    @staticmethod
    def _fmu_state_from_bytes(state: bytes) -> Any:
        try:
            return json.loads(state)
        except ValueError:
            return []
