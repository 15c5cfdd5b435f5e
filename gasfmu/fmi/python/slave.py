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
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from pythonfmu import Fmi2Slave
from pythonfmu.enums import Fmi2Status

LONGEST_SUM = 100
"""The most terms that are joined by plus signs. Python's compiler recurses for each."""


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

    def give_up(self, v: list[float]) -> None:
        """Mark the outputs that could not be brought up to date, if old values would mislead."""

    def query(self, v: list[float]) -> None:
        """Work out the variables that are worked out only when they are read."""

    def remember(self) -> Any:
        """What it keeps outside `v`, as data for JSON that later steps do not change."""

    def recall(self, memory: Any) -> None:
        """Go back to what `remember` gave."""


@functools.cache
def _release_before_exit(resources: str, model: str) -> None:
    """pythonfmu's Linux binary frees one object twice at exit, unless it is released earlier."""
    for name in ("pythonfmu", model):  # It has the first name behind loader.c.
        binary = Path(resources).parent / f"binaries/linux64/{name}.so"
        with contextlib.suppress(OSError, AttributeError, UnicodeError):
            atexit.register(ctypes.CDLL(str(binary), os.RTLD_NOLOAD).finalizePythonInterpreter)


def _compiled(arguments: str, statement: str) -> Callable[..., Any]:
    """A function of one statement. Python runs that several times as fast as a loop."""
    scope: dict[str, Any] = {"isfinite": math.isfinite}
    exec(f"def function({arguments}): {statement}", scope)
    function: Callable[..., Any] = scope["function"]
    return function


def _entries(references: Iterable[int]) -> str:
    return "[" + ", ".join(f"v[{i:d}]" for i in references) + "]"


class Layout:
    """Compiled access to the values `v` of one table of variables. Instances share it."""

    def __init__(self, variables: Sequence[tuple[str, str, float, float, float]]) -> None:
        self._variables = variables
        parameters, inputs = self._having("parameter"), self._having("input")
        self.queries = self._having("query")
        self.settable = {*parameters, *inputs}, set(inputs)
        """The references that can be set before and while running."""
        calculated = _entries(i for i in range(len(variables)) if i not in self.settable[0])
        self.save = _compiled("v", f"return {calculated}")
        """Gives all that a model may change in `v`, for `restore`."""
        self.restore = _compiled("v, values", f"{calculated} = values")
        self.inputs_pass, self.outputs_pass = self._screen("input"), self._screen("output")
        remembered = functools.lru_cache(maxsize=1024)
        self.reader = remembered(self._reader)
        self.writers = [remembered(functools.partial(self._writer, x)) for x in self.settable]

    def _having(self, role: str) -> list[int]:
        return [i for i, row in enumerate(self._variables) if row[1] == role]

    def _screen(self, role: str) -> Callable[..., Any]:
        """A quick test of `v` that fails wherever `check` does, and also where a sum overflows."""
        references, largest = self._having(role), sys.float_info.max
        total = " + ".join(f"v[{i}]" for i in references)
        if not 0 < len(references) <= LONGEST_SUM:
            total = f"sum({_entries(references)})"
        tests = [f"isfinite({total})"]
        for i in references:
            low, high = map(float, self._variables[i][3:])
            tests += [f"v[{i}] >= {low}"] * (low > -largest)
            tests += [f"v[{i}] <= {high}"] * (high < largest)
        return _compiled("v", f"return {' and '.join(tests)}")

    def check(self, v: list[float], role: str) -> None:
        """Raise ModelError for the first variable of this role that is out of its bounds."""
        for (name, its_role, _, low, high), value in zip(self._variables, v, strict=True):
            if its_role == role and not low <= value <= high:
                bound = f"at least {low:g}" if value < low else f"at most {high:g}"
                wanted = bound if math.isfinite(value) else "finite"
                raise ModelError(f"the {role} {name} is {value:g}, but must be {wanted}")

    def _reader(self, *references: int) -> tuple[Callable[..., Any], bool, bool]:
        """The function of `v` that lists these values, and whether any and all are queries."""
        asked = [i in self.queries for i in references]
        return _compiled("v", f"return {_entries(references)}"), any(asked), all(asked)

    @staticmethod
    def _writer(settable: set[int], *references: int) -> Callable[..., Any] | None:
        """The function that puts values at these references, if all of them are `settable`."""
        if not settable.issuperset(references):
            return None
        return _compiled("v, values", f"{_entries(references)} = values")


_layout = functools.cache(Layout)


class Slave(Fmi2Slave):
    def __init__(self, model: FmuModel, **options: Any) -> None:
        super().__init__(**options)
        _release_before_exit(self.resources, self.modelName)
        self._model = model
        self._v = [row[2] for row in model.variables]
        self._layout = _layout(tuple(map(tuple, model.variables)))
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
        model, layout, v = self._model, self._layout, self._v
        before, memory = layout.save(v), model.remember()
        try:
            if self._fault:
                raise ModelError(self._fault)
            if not 0.0 < step_size < math.inf:
                raise ModelError("the step size must be positive")
            if not layout.inputs_pass(v):
                layout.check(v, "input")
            v[0] = current_time
            model.step(v, step_size)
            v[0] = current_time + step_size
            model.refresh(v)
            if not layout.outputs_pass(v):
                layout.check(v, "output")
        except Exception as problem:
            layout.restore(v, before)
            model.recall(memory)
            self._pass_on_warnings()
            self._say(f"the step from {current_time:g} s fails: {problem}", Fmi2Status.discard)
            return False
        self._stale = False
        if model.warnings:
            self._pass_on_warnings()
        return True

    def _update(self) -> None:
        """Refresh the outputs. Where that fails they keep their last values, or are marked."""
        layout, v = self._layout, self._v
        before = layout.save(v)
        try:
            if not self._running:
                self._fault = ""
                layout.check(v, "parameter")
                layout.check(v, "input")
                self._model.start(v)
            self._model.refresh(v)
            if not layout.outputs_pass(v):
                layout.check(v, "output")
        except Exception as problem:
            layout.restore(v, before)
            self._model.give_up(v)
            if not self._running:
                self._fault = f"initialisation fails: {problem}"
        self._stale = False

    def _say(self, text: str, status: Fmi2Status) -> None:
        self.log(text.replace("%", "%%").replace("#", "##"), status)

    def get_real(self, vrs: list[int]) -> list[float]:
        read, any_query, only_queries = self._layout.reader(*vrs)
        if self._stale and not (only_queries and self._running):
            self._update()
        if any_query and not self._fault:
            try:
                self._model.query(self._v)
            except Exception:
                for reference in self._layout.queries:
                    self._v[reference] = math.nan
        try:
            values: list[float] = read(self._v)
            return values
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
        self._stale = True
        if write := self._layout.writers[self._running](*vrs):
            write(self._v, values)
            return
        for reference, value in zip(vrs, values, strict=False):
            if reference in self._layout.settable[self._running]:
                self._v[reference] = value
            else:
                self._say(f"value reference {reference} cannot be set now", Fmi2Status.error)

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
