"""The connection to a HELICS broker, whose calls never wait on anyone who is gone."""

import logging
import math
import queue
import socket
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from ..errors import BuildError, CaseError, SimulationError
from ..values.fields import listing, suggest
from .participant import Reading
from .partners import RollCall, partners_named

T = TypeVar("T")
LOOK_EVERY = 0.5
"""Seconds between two looks at whether the broker still listens."""
SILENCE = 3.0
"""After this many seconds in which it does not, it is gone. One that hangs is found by HELICS."""
TIMEOUT = 20.0
"""Seconds after which a broker or a partner that gives no sign of life is gone, by default."""
_NUMBERS = ("double", "float", "int", "int32", "int64", "integer", "bool", "boolean", "time")
"""The types of publication whose every value is one real number."""

_log = logging.getLogger("gasfmu")
_loggers: list[Any] = []
"""The callbacks that HELICS has been given. It may call them until the process ends."""


class Federate:
    """A value federate on HELICS's default transport, ZeroMQ.

    Each call that can block runs in a thread of its own. This one waits for it, and so notices
    Ctrl-C, a broker that has stopped listening, and a partner that has failed or died. Without a
    `timeout`, a partner that is alive may take as long as it likes.
    """

    def __init__(self, broker: str, name: str, timeout: float | None, source: str) -> None:
        try:
            import helics
        except ImportError:
            raise BuildError(
                'a federate needs HELICS; pip install "/path/to/clone[helics]"'
            ) from None
        self._patience, timeout = timeout or math.inf, timeout or TIMEOUT
        self._helics, self._timeout, self._source = helics, timeout, source
        self._address, self._label = _address(broker), f"the HELICS broker at {broker}"
        self._publications: dict[str, Any] = {}
        self._inputs: dict[str, tuple[str, Any]] = {}
        self._name, self._lost = name, False
        self._core: Any = None
        self._errors: list[str] = []
        self._partners: list[str] = []
        self._orphans: set[str] = set()
        self._publishers: dict[str, str] = {}
        """The partner behind each subscribed boundary value."""
        self._await_broker()
        self._calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._serve, daemon=True).start()
        info = helics.helicsCreateFederateInfo()
        helics.helicsFederateInfoSetCoreTypeFromString(info, "zmq")
        host, port = self._address
        milliseconds = round(1000 * timeout)
        helics.helicsFederateInfoSetCoreInitString(
            info,
            f"--federates=1 --broker_address=tcp://{host}:{port} --loglevel=none "
            f"--timeout={milliseconds // 2}ms --tick={milliseconds // 6}ms "
            f"--networktimeout={milliseconds // 2}ms --networkretries=1"
            + " --ipv4"
            * (not host.startswith("127.")),
        )
        self._federate = self._call(lambda: helics.helicsCreateValueFederate(name, info), timeout)
        self._core = helics.helicsFederateGetCore(self._federate)
        self._keep_errors()

    def _keep_errors(self) -> None:
        """HELICS tells the text of a global error only to the log."""
        helics, errors = self._helics, self._errors

        def keep(level: int, _: Any, text: Any, __: Any) -> None:
            if level <= helics.HELICS_LOG_LEVEL_ERROR:
                errors.append(helics.ffi.string(text).decode(errors="replace"))

        _loggers.append(helics.ffi.callback("void(int, const char *, const char *, void *)", keep))
        helics.helicsFederateSetLoggingCallback(self._federate, _loggers[-1], helics.ffi.NULL)

    def _ask(self, target: str, question: str) -> Any:
        """It goes through the core, which answers while the federate waits."""
        query = self._helics.helicsCreateQuery(target, question)
        try:
            return self._helics.helicsQueryCoreExecute(query, self._core)
        finally:
            self._helics.helicsQueryFree(query)

    def _listens(self) -> bool:
        with suppress(OSError), socket.create_connection(self._address, min(self._timeout, 5) / 2):
            return True
        return False

    def _await_broker(self) -> None:
        """It may be started at the same time as this federate."""
        end = time.monotonic() + self._timeout
        while not self._listens():
            if time.monotonic() > end:
                raise SimulationError(
                    f"{self._source}: {self._label} does not answer within {self._timeout:g} s; "
                    f"start it, as in: helics_broker -f 2 --port {self._address[1]}"
                )
            time.sleep(0.1)

    def _serve(self) -> None:
        while call := self._calls.get():
            try:
                self._answers.put((call(), None))
            except Exception as problem:
                self._answers.put((None, problem))

    def _call(self, call: Callable[[], T], most: float = math.inf) -> T:
        self._lost = True
        self._calls.put(call)
        begun = heard = time.monotonic()
        roll, noted = None, False
        silence = max(min(self._timeout / 4, SILENCE), 2 * LOOK_EVERY)
        while time.monotonic() < min(heard + silence, begun + most):
            try:
                answer: tuple[T, Any] = self._answers.get(timeout=min(LOOK_EVERY, most))
            except queue.Empty:
                if not self._listens():
                    continue
                heard = time.monotonic()
                if self._core and most == math.inf:
                    roll = self._look(roll, heard - begun)
                    if not noted and heard - begun > TIMEOUT:
                        noted = True
                        _log.warning("note: still waiting for %s", self._awaited())
                continue
            self._lost = False
            if answer[1]:
                raise SimulationError(f"{self._source}: {self._label} reports: {answer[1]}")
            return answer[0]
        raise self._gone()

    def _look(self, roll: RollCall | None, waited: float) -> RollCall:
        """Raises SimulationError if there is no use in waiting on. Returns the next roll call."""
        late = waited + LOOK_EVERY > self._patience
        if roll:
            self._partners, silence = roll.names, time.monotonic() - roll.begun
            if roll.failed and (late or waited > self._timeout / 2):
                raise self._failed(roll.failed[0])
            if roll.awaited is not None:
                if silence + 2 * LOOK_EVERY < self._timeout and not (late and silence > 1):
                    return roll
                if not roll.awaited:
                    raise self._gone()
                raise self._abort(f'the partner "{roll.awaited}" has died or hangs')
            if late:
                raise self._abort(
                    f"the timeout of {self._timeout:g} s has passed in waiting for "
                    f"{self._awaited()}; if that takes longer, raise the timeout or give none"
                )
        return RollCall(self._ask, self._name, self._partners)

    def _awaited(self) -> str:
        if self._publishers or not self._inputs:
            return partners_named(sorted(set(self._publishers.values())) or self._partners)
        keys = listing([f'"{key}"' for key, _ in self._inputs.values()])
        return f"all partners to join, among them the publisher of {keys}"

    def _failed(self, partner: str) -> SimulationError:
        return self._abort(f'the partner "{partner}" has failed with an error; see its own log')

    def _abort(self, text: str) -> SimulationError:
        """The federate may be stuck in a call, so its core tells the others."""
        with suppress(self._helics.HelicsException):
            self._helics.helicsCoreGlobalError(self._core, 1, text.encode())
        self._lost = True
        return SimulationError(f"{self._source}: {text}")

    def _gone(self) -> SimulationError:
        """HELICS itself raises a global error when it loses the broker or a partner."""
        said, who = "; ".join(dict.fromkeys(self._errors)), partners_named(self._partners)
        if not said or "lost connection with server" in said:
            return SimulationError(f"{self._source}: {self._label} no longer answers")
        return SimulationError(
            f"{self._source}: {who} or the broker has ended the federation with an error: {said}"
        )

    def register(self, publish: Mapping[str, str], subscribe: Mapping[str, str]) -> None:
        """`publish` has the unit of each column, and `subscribe` the key for each boundary value.

        The inputs declare no unit, so that HELICS converts nothing: it knows no standard volume.
        """
        for column, unit in publish.items():
            self._publications[column] = self._federate.register_global_publication(
                f"{self._name}/{column}", "double", unit
            )
        for name, key in subscribe.items():
            self._inputs[name] = key, self._federate.register_subscription(key, "")

    def initialise(self) -> None:
        """Waits for all partners. Raises CaseError for a key that none of them publishes."""
        helics = self._helics
        self._call(self._federate.enter_initializing_mode)
        self._find_publishers()
        for name, (key, port) in self._inputs.items():
            if not helics.helicsInputGetOption(port, helics.HELICS_HANDLE_OPTION_CONNECTIONS):
                known = self._call(lambda: self._federate.query("root", "publications"))
                others = [x for x in known if not str(x).startswith(f"{self._name}/")]
                raise CaseError(
                    f'{self._source}: no partner publishes "{key}", which "{name}" subscribes to; '
                    f"{suggest(key, others)}"
                )

    def _find_publishers(self) -> None:
        names = self._call(lambda: self._ask("root", "federates"))
        self._partners = [str(x) for x in names if x != self._name and isinstance(names, list)]
        gone = []
        for partner in self._partners if self._inputs else ():
            keys = self._call(partial(self._ask, partner, "publications"))
            if isinstance(keys, list):
                own = (name for name, (key, _) in self._inputs.items() if key in map(str, keys))
                self._publishers |= dict.fromkeys(own, partner)
            else:
                gone.append(partner)
        # One that has left already no longer tells what it has published.
        self._orphans = self._inputs.keys() - self._publishers.keys() if gone else set()
        if len(gone) == 1:
            self._publishers |= dict.fromkeys(self._orphans, gone[0])

    def publisher(self, name: str) -> str:
        """How a message calls the partner behind a boundary value."""
        return partners_named([self._publishers[name]] if name in self._publishers else [])

    def deserted(self) -> set[str]:
        """The boundary values whose partner has left. Raises SimulationError if one has failed."""
        states = {
            partner: self._call(partial(self._ask, partner, "state"))
            for partner in set(self._publishers.values())
        }
        for partner, state in states.items():
            if state == "error":
                raise self._failed(partner)
        return self._orphans | {
            k for k, x in self._publishers.items() if states[x] == "disconnected"
        }

    def execute(self) -> bool:
        """Ask to leave initialisation. Says whether partners' new values keep it there."""
        request = self._helics.HELICS_ITERATION_REQUEST_ITERATE_IF_NEEDED
        enter = self._helics.helicsFederateEnterExecutingModeIterative
        return self._iterates(self._call(lambda: enter(self._federate, request)))

    def request(self, seconds: float) -> tuple[float, bool]:
        """The time that is granted, and whether that is the last one again, for new values."""
        request = self._helics.HELICS_ITERATION_REQUEST_ITERATE_IF_NEEDED
        granted, result = self._call(
            lambda: self._federate.request_time_iterative(seconds, request)
        )
        iterates = self._iterates(result)
        if granted > seconds + 1e-6 + 1e-9 * seconds:
            raise self._gone()
        return float(granted), iterates

    def _iterates(self, result: Any) -> bool:
        helics = self._helics
        if result in (helics.HELICS_ITERATION_RESULT_ERROR, helics.HELICS_ITERATION_RESULT_HALTED):
            raise self._gone()
        return bool(result == helics.HELICS_ITERATION_RESULT_ITERATING)

    def publish(self, values: Iterable[tuple[str, float]]) -> None:
        try:
            for column, value in values:
                self._helics.helicsPublicationPublishDouble(self._publications[column], value)
        except self._helics.HelicsException:
            raise self._gone() from None

    def news(self) -> dict[str, Reading]:
        """The values that have arrived since the last call."""
        helics, found = self._helics, {}
        for name, (_, port) in self._inputs.items():
            if helics.helicsInputIsUpdated(port):
                found[name] = Reading(self._number(name), helics.helicsInputGetInjectionUnits(port))
        return found

    def _number(self, name: str) -> float:
        """HELICS would take the norm of a complex number or a vector, and the start of a text."""
        helics, (key, port) = self._helics, self._inputs[name]
        kind = helics.helicsInputGetPublicationType(port)
        if kind in _NUMBERS:
            return float(helics.helicsInputGetDouble(port))
        text = helics.helicsInputGetString(port).rstrip("\0")
        if kind == "complex" and not (number := helics.helicsInputGetComplex(port)).imag:
            return float(number.real)
        with suppress(ValueError):
            rounded = float(text.removeprefix("[").removesuffix("]"))
            exact = helics.helicsInputGetDouble(port)
            agree = math.isclose(abs(exact), abs(rounded), rel_tol=1e-5, abs_tol=1e-6)
            return math.copysign(exact, rounded) if agree else rounded
        raise SimulationError(
            f'{self._source}: {self.publisher(name)} publishes "{key}" as the {kind or "value"} '
            f'"{text:.60}", but "{name}" takes one real number; publish a double with a unit'
        )

    def close(self, error: BaseException | None = None) -> None:
        """After an `error` the partners are told, or they would go on with stale values."""
        with suppress(SimulationError):
            if self._lost:
                return
            if error:
                self._call(lambda: self._federate.global_error(1, str(error) or "interrupted"), 1)
            self._call(self._federate.disconnect, self._timeout / 4)
        self._calls.put(None)


def _address(broker: str) -> tuple[str, int]:
    host, _, port = broker.removeprefix("tcp://").rpartition(":")
    if not (host and port.isascii() and port.isdigit() and 0 < int(port) < 65536):
        raise CaseError(f'the broker "{broker}" is no HOST:PORT; write it as in localhost:23404')
    try:
        return socket.gethostbyname(host), int(port)
    except (OSError, UnicodeError):
        raise CaseError(f'the broker\'s host "{host}" is unknown; check its spelling') from None
