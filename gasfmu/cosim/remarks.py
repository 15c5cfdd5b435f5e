"""The warnings of one attached FMU, each kept once."""

import re
from collections.abc import Mapping

from ..solver.findings import clock

MOST_KINDS = 20
"""The most different warnings that are kept of one FMU."""
_NUMBER = re.compile(r"(?<![\w\[,.])[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?")
"""One that is no part of a name, as those in pump2 and u[1,2] are."""


class Remarks:
    """Texts that differ only in their numbers, such as the time, are one warning."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._kinds: dict[str, list[str]] = {}
        """For each: the warning, the FMU's first text, and the last text that differed from it."""
        self._told = 0

    def add(self, time: float, text: str) -> None:
        kind = _NUMBER.sub("0", text)
        if kind in self._kinds:
            if text != self._kinds[kind][1]:
                self._kinds[kind][2] = text
        elif len(self._kinds) < MOST_KINDS:
            self._kinds[kind] = [f'the FMU "{self._name}" warns at {clock(time)}: {text}', text, ""]
        else:
            more = f'the FMU "{self._name}" gives over {MOST_KINDS} different warnings'
            self._kinds.setdefault("", [f"{more}; the rest are left out", "", ""])

    def texts(self) -> list[str]:
        return [
            f"{first} (and with other numbers, last: {last})" if last else first
            for first, _, last in self._kinds.values()
        ]

    def news(self) -> list[str]:
        """The warnings that have come since the last call."""
        told, self._told = self._told, len(self._kinds)
        return self.texts()[told:] if told < self._told else []

    def export(self) -> dict[str, list[str]]:
        return {kind: list(texts) for kind, texts in self._kinds.items()}

    def load(self, memory: Mapping[str, list[str]]) -> None:
        """Go on from an `export`, whose warnings have been told."""
        self._kinds = {kind: [first, text, last] for kind, (first, text, last) in memory.items()}
        self._told = len(self._kinds)
