"""The connection to a HELICS broker, whose calls never wait on a broker that is gone."""

import math
import queue
import socket
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from ..errors import BuildError, CaseError, SimulationError
from ..values.fields import suggest
from .participant import Reading

T = TypeVar("T")
LOOK_EVERY = 0.5
"""Seconds between two looks at whether the broker still listens."""
SILENCE = 3.0
"""After this many seconds in which it does not, it is gone. One that hangs is found by HELICS."""
_NO_NUMBER = -1e48
"""HELICS gives less than this for a text that is no number."""


class Federate:
    """A value federate on HELICS's default transport, ZeroMQ.

    Each call that can block runs in a thread of its own. This one waits for it, and so notices
    Ctrl-C and a broker that has stopped listening.
    """

    def __init__(self, broker: str, name: str, timeout: float, source: str) -> None:
        try:
            import helics
        except ImportError:
            raise BuildError(
                'a federate needs HELICS; pip install "/path/to/clone[helics]"'
            ) from None
        self._helics, self._timeout, self._source = helics, timeout, source
        self._address, self._label = _address(broker), f"the HELICS broker at {broker}"
        self._publications: dict[str, Any] = {}
        self._inputs: dict[str, tuple[str, Any]] = {}
        self._name, self._lost = name, False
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
        """Partners may take as long as they like, as long as the broker is there."""
        self._lost = True
        self._calls.put(call)
        begun = heard = time.monotonic()
        while (now := time.monotonic()) < min(
            heard + min(self._timeout / 4, SILENCE), begun + most
        ):
            try:
                answer: tuple[T, Any] = self._answers.get(timeout=LOOK_EVERY)
            except queue.Empty:
                heard = now if self._listens() else heard
                continue
            self._lost = False
            if answer[1]:
                raise SimulationError(f"{self._source}: {self._label} reports: {answer[1]}")
            return answer[0]
        raise self._gone()

    def _gone(self) -> SimulationError:
        return SimulationError(f"{self._source}: {self._label} no longer answers")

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
        for name, (key, port) in self._inputs.items():
            if not helics.helicsInputGetOption(port, helics.HELICS_HANDLE_OPTION_CONNECTIONS):
                known = self._call(lambda: self._federate.query("root", "publications"))
                others = [x for x in known if not str(x).startswith(f"{self._name}/")]
                raise CaseError(
                    f'{self._source}: no partner publishes "{key}", which "{name}" subscribes to; '
                    f"{suggest(key, others)}"
                )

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
                value = helics.helicsInputGetDouble(port)
                unit = helics.helicsInputGetInjectionUnits(port)
                found[name] = Reading(value if value > _NO_NUMBER else math.nan, unit)
        return found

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
