"""What gasfmu raises and warns about."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_COLLECTED: ContextVar[list[str] | None] = ContextVar("collected_warnings", default=None)


class GasFmuError(Exception):
    """Base of every error whose message is meant for the user."""


class CaseError(GasFmuError, ValueError):
    """The input is wrong. The message names the file, the place and the fix."""


class BuildError(GasFmuError):
    """An FMU or a library could not be built."""


class SimulationError(GasFmuError):
    """A run could not go on.

    `results` holds the rows recorded until then, where there are any.
    """

    results: object = None


class PressureCollapse(SimulationError):
    """More is drawn than the network can deliver: the pressure at `node` is gone at `time`."""

    def __init__(self, message: str, node: str = "", time: float = 0.0) -> None:
        super().__init__(message)
        self.node = node
        self.time = time


class RangeWarning(UserWarning):
    """The run has left the range in which the model holds."""


def warn(text: str, category: type[Warning] = RangeWarning, stacklevel: int = 2) -> None:
    """As `warnings.warn`, unless this thread is within `collected_warnings`."""
    if (texts := _COLLECTED.get()) is None:
        warnings.warn(text, category, stacklevel=stacklevel + 1)
    else:
        texts.append(text)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Keeps what this thread gives to `warn` in a list, and shows none of it.

    `warnings.catch_warnings` would change the filters of all threads, and can leave them changed.
    """
    texts: list[str] = []
    token = _COLLECTED.set(texts)
    try:
        yield texts
    finally:
        _COLLECTED.reset(token)
