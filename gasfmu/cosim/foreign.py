"""One instance of anybody's FMI 2 or FMI 3 co-simulation FMU, with its failures explained."""

import ctypes
import itertools
import tempfile
from collections import deque
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from typing import Any

import fmpy
from fmpy import fmi2, fmi3
from fmpy.fmi1 import FMICallException, printLogMessage
from lxml import etree

from ..components.variables import Role, Variable
from ..errors import SimulationError
from .ports import Endpoint, scale_of

_STATUSES = {2: "it discards the call", 3: "it reports an error", 4: "it reports a fatal error"}
_FATAL = 4
_logs: dict[int, deque[str]] = {}
_keys = itertools.count(1)


def _log2(environment: int, name: bytes, status: int, category: bytes, text: bytes) -> None:
    """FMPy formats messages through one proxy for the whole process, so all arrive here."""
    if environment not in _logs:
        printLogMessage(environment, name, status, category, text)
    elif status:
        _logs[environment].append(text.decode(errors="replace").replace("##", "#"))


_LOGGER = fmi2.fmi2CallbackLoggerTYPE(_log2)


class ForeignFmu:
    """Raises ValueError for a file that cannot be run, and SimulationError for a failed call."""

    def __init__(self, path: Path, name: str, label: str) -> None:
        self._name, self._label = name, label
        self._slave: Any = None
        self._state: Any = None
        self._key = next(_keys)
        self._scratch = None if path.is_dir() else tempfile.TemporaryDirectory(prefix="gasfmu")
        self._folder = Path(self._scratch.name) if self._scratch else path
        try:
            self._open(path)
        except BaseException:
            self.close()
            raise

    def _open(self, path: Path) -> None:
        try:
            self.description = fmpy.read_model_description(path, validate=False)
            if self._scratch:
                fmpy.extract(path, self._folder)
        except FileNotFoundError:
            raise ValueError(f"there is no file {path}; check the path") from None
        except Exception as problem:  # FMPy raises plain exceptions.
            raise ValueError(f"{path} is no readable FMU: {problem}") from None
        self._fmi2 = self.description.fmiVersion.startswith("2.")
        self.offer = self.description.coSimulation
        if not self.offer or self.description.fmiVersion.startswith("1."):
            raise ValueError(f"{path} has no FMI 2 or FMI 3 co-simulation; export it with one")
        here = fmpy.platform if self._fmi2 else fmpy.platform_tuple
        binaries = self._folder / "binaries"
        if not (
            binaries / here / (self.offer.modelIdentifier + fmpy.sharedLibraryExtension)
        ).exists():
            others = ", ".join(sorted(x.name for x in binaries.glob("*/") if x.name != here))
            raise ValueError(
                f"{path} has no binary for this platform, {here}; it has {others or 'none'}. "
                "Export or compile it for this one"
            )
        differences = _differences(self._folder / "modelDescription.xml")
        usable = filter(_usable, self.description.modelVariables)
        self.ports = {v.name: self._port(v, v.name in differences) for v in usable}

    def _port(self, variable: Any, relative: bool) -> Endpoint:
        unit = variable.unit or getattr(variable.declaredType, "unit", None)
        defined = {x.name: x.baseUnit for x in self.description.unitDefinitions}
        scale = scale_of(unit, defined.get(unit))
        relative = relative or bool(getattr(variable.declaredType, "relativeQuantity", False))
        scale = scale._replace(offset=0.0) if relative else scale
        real = variable.type in ("Real", "Float32", "Float64")
        kind: Any = "real" if real else "boolean" if variable.type == "Boolean" else "integer"
        known = variable.causality in ("parameter", "input", "output")
        role: Role = variable.causality if known else "local"
        text = variable.description or ""
        row = Variable(role, variable.name, scale.unit, text, kind=kind, difference=relative)
        stored = variable.type.replace("Enumeration", "Integer" if self._fmi2 else "Int64")
        tunable = role == "parameter" and variable.variability == "tunable"
        return Endpoint(row, scale, variable.valueReference, stored, tunable)

    @contextmanager
    def _calling(self, what: str) -> Iterator[None]:
        log = _logs.setdefault(self._key, deque(maxlen=3))
        log.clear()
        try:
            yield
        except Exception as problem:  # FMPy raises plain exceptions.
            status = problem.status if isinstance(problem, FMICallException) else 0
            if status == _FATAL:
                self._slave = None  # No further call is allowed, not even to free it.
            cause = "; ".join(log) or _STATUSES.get(status)
            raise SimulationError(f"{self._label} fails {what}: {cause or problem}") from None

    def instantiate(self) -> None:
        """Make a new instance in place of any earlier one."""
        self._free()
        # FMPy stays in the library's folder if it cannot load it.
        with self._calling("to load"), chdir("."):
            slave = (fmi2.FMU2Slave if self._fmi2 else fmi3.FMU3Slave)(
                guid=self.description.guid,
                modelIdentifier=self.offer.modelIdentifier,
                unzipDirectory=str(self._folder),
                instanceName=self._name,
            )
            if self._fmi2:
                slave.instantiate(callbacks=self._callbacks(), loggingOn=True)
            else:
                slave.instantiate(logMessage=self._log3, loggingOn=True)
            self._slave = slave

    def _callbacks(self) -> Any:
        callbacks = fmi2.fmi2CallbackFunctions()
        callbacks.logger, callbacks.componentEnvironment = _LOGGER, self._key
        callbacks.allocateMemory = fmi2.defaultCallbacks.allocateMemory
        callbacks.freeMemory = fmi2.defaultCallbacks.freeMemory
        with suppress(OSError):
            from fmpy.logging import addLoggerProxy

            addLoggerProxy(ctypes.byref(callbacks))
        return callbacks

    def _log3(self, _: Any, status: int, category: bytes, text: bytes) -> None:
        _log2(self._key, self._name.encode(), status, category, text)

    def enter_initialisation(self, time: float) -> None:
        with self._calling("to initialise"):
            if self._fmi2:
                self._slave.setupExperiment(startTime=time)
            self._slave.enterInitializationMode(**({} if self._fmi2 else {"startTime": time}))

    def exit_initialisation(self) -> None:
        with self._calling("to initialise"):
            self._slave.exitInitializationMode()

    def set(self, port: Endpoint, value: Any) -> None:
        """`value` is SI, or a text."""
        if port.type != "String":
            value = (value - port.scale.offset) / port.scale.factor
            value = value if port.continuous else round(value)
        with self._calling(f"to take {port.variable.name} = {value}"):
            getattr(self._slave, f"set{port.type}")([port.address], [value])

    def get(self, port: Endpoint) -> float:
        with self._calling(f"to give {port.variable.name}"):
            (value,) = getattr(self._slave, f"get{port.type}")([port.address])
        return float(value * port.scale.factor + port.scale.offset)

    def step(self, time: float, h: float) -> None:
        with self._calling(f"in its step from {time:g} s"):
            outcome = self._slave.doStep(time, h, False)
            if not self._fmi2 and outcome[1]:
                raise SimulationError("it asks to end the simulation")

    def _states(self, verb: str, *arguments: Any) -> Any:
        verb = verb if not self._fmi2 else verb.replace("deserialize", "deSerialize")
        with self._calling(f"to {verb.lower()} its state"):
            return getattr(self._slave, verb + ("FMUstate" if self._fmi2 else "FMUState"))(
                *arguments
            )

    def mark(self) -> None:
        self._keep(self._states("get"))

    def rewind(self) -> None:
        self._states("set", self._state)

    def _keep(self, state: Any) -> None:
        if self._state is not None:
            self._states("free", self._state)
        self._state = state

    def serialise(self) -> bytes:
        self.mark()
        return bytes(self._states("serialize", self._state))

    def deserialise(self, state: bytes) -> None:
        self._keep(self._states("deserialize", state))
        self.rewind()

    def _free(self) -> None:
        if self._slave:
            with suppress(SimulationError):
                self._keep(None)
                with self._calling("to end"):
                    self._slave.terminate()
        if self._slave:  # Unless that was fatal.
            self._slave.freeInstance()
        self._slave = self._state = None

    def close(self) -> None:
        self._free()
        _logs.pop(self._key, None)
        if self._scratch:
            with suppress(OSError):  # Windows keeps a library that is still loaded.
                self._scratch.cleanup()


def _differences(description: Path) -> set[str]:
    """The variables that are marked as relative quantities, which FMPy does not read."""
    marked = etree.parse(description).iterfind("ModelVariables//*[@relativeQuantity]")
    return {
        x.get("name") or x.getparent().get("name")
        for x in marked
        if x.get("relativeQuantity") in ("true", "1")
    }


def _usable(variable: Any) -> bool:
    """A scalar number or switch, or a text that can be a parameter."""
    if variable.dimensions or variable.type in ("Binary", "Clock"):
        return False
    return variable.type != "String" or variable.causality == "parameter"
