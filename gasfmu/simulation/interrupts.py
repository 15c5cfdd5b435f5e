"""Holds Ctrl-C back until a step is complete.

Raised inside an FMU's Python code, KeyboardInterrupt reaches the master as a failure of that FMU.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

INTERRUPTS = [getattr(signal, x) for x in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, x)]


@contextmanager
def deferred_interrupts() -> Iterator[Callable[[], None]]:
    """Gives the function that raises a waiting interrupt. A second interrupt does not wait.

    Handlers that the application has installed stay in place.
    """
    waiting = False

    def note(*_: object) -> None:
        nonlocal waiting
        if waiting:
            raise KeyboardInterrupt
        waiting = True

    def release() -> None:
        if waiting:
            raise KeyboardInterrupt

    in_main = threading.current_thread() is threading.main_thread()
    held = [
        number
        for number in INTERRUPTS
        if in_main and signal.getsignal(number) is signal.default_int_handler
    ]
    for number in held:
        signal.signal(number, note)
    try:
        yield release
    finally:
        for number in held:
            signal.signal(number, signal.default_int_handler)
    release()


class Pause:
    """A function for long work to call now and then. While it is `deferring`, an interrupt is
    raised there and nowhere else; afterwards it does nothing, so that the work can be wound up."""

    _release: Callable[[], None] | None = None

    def __call__(self) -> None:
        if self._release:
            self._release()

    @contextmanager
    def deferring(self) -> Iterator[None]:
        try:
            with deferred_interrupts() as self._release:
                yield
        finally:
            self._release = None
