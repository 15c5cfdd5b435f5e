"""Who else is in a HELICS federation, and whether they are still well."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ..values.fields import listing

_OUT_OF_SERVICE = 503
"""The code with which HELICS answers for a federate that has left or failed."""
Ask = Callable[[str, str], Any]
"""Puts a query to a federate or to "root", and blocks while that does not answer."""


class RollCall:
    """Asks each partner for its state, in a thread of its own, since a dead one never answers.

    A partner's core answers for it, also while the partner is busy.
    """

    def __init__(self, ask: Ask, own_name: str, known: Sequence[str]) -> None:
        self.begun = time.monotonic()
        self.names = list(known)
        self.failed: list[str] = []
        self.awaited: str | None = ""
        """The partner whose answer is due: empty for the broker, and None once all have come."""
        threading.Thread(target=self._run, args=(ask, own_name), daemon=True).start()

    def _run(self, ask: Ask, own_name: str) -> None:
        with suppress(Exception):  # The federate may be closed meanwhile.
            if not isinstance(names := ask("root", "federates"), list):
                return
            self.names = [str(x) for x in names if x != own_name]
            for name in self.names:
                self.awaited = name
                if not isinstance(state := ask(name, "state"), str):
                    return
                self.failed += [name] * (state == "error")
                # The broker knows the state itself, but has to ask the partner for its time.
                if state not in ("error", "disconnected"):
                    problem = ask(name, "current_time").get("error")
                    if problem and problem.get("code") != _OUT_OF_SERVICE:
                        return
            self.awaited = None


def partners_named(names: Sequence[str]) -> str:
    """The subject of a sentence about one of these."""
    quoted = listing([f'"{name}"' for name in names]) if names else ""
    if len(names) == 1:
        return f"the partner {quoted}"
    return f"one of the partners {quoted}" if names else "a partner"


def stops_short(times: Sequence[float], end: float, step: float) -> bool:
    """Whether a partner that has given values at these `times` owed another before `end`."""
    gaps = [later - earlier for earlier, later in pairwise(times) if later - earlier >= step / 2]
    return end - times[-1] > 1.001 * max(step, min(gaps, default=0.0))
