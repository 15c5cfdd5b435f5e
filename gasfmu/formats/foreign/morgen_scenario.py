"""Reads a morgen scenario: lines of `key = value`, with "|" between times and ";" between nodes."""

import re
from pathlib import Path
from typing import Any

from ...errors import CaseError
from ...text import read_text
from ...values import units
from ...values.fields import listing, pick
from .base import quantity

_KEYS = ("T0", "Rs", "tH", "ut", "up", "uq", "cp", "vs")


def plain_number(text: str) -> float:
    """Raises ValueError."""
    number, rest = units.split(text)
    if rest:
        raise ValueError(f'"{text.strip()}" is not a plain number')
    return number


class Scenario:
    """Whatever is wrong in the file raises a CaseError with its line."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._entries: dict[str, tuple[int, list[list[float]]]] = {}
        for line, text in enumerate(read_text(path).split("\n"), 1):
            text = re.split(r"[#%]|\s;\s*[A-Za-z]", text)[0].strip()
            if text and not text.startswith((";", "[")):
                try:
                    self._add(line, text)
                except ValueError as problem:
                    raise CaseError(f"{path}: line {line}: {problem}") from None

    def _add(self, line: int, text: str) -> None:
        word, equals, value = text.partition("=")
        if not equals or text.startswith("<"):
            raise ValueError('expected a line of a morgen scenario, such as "tH = 86400"')
        key = pick(word.strip(), _KEYS, "key")
        if key in self._entries:
            raise ValueError(f"{key} is given twice; keep one")
        if value := value.strip().strip("\"'"):
            rows = [[plain_number(cell) for cell in row.split(";")] for row in value.split("|")]
            self._entries[key] = line, rows

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def _rows(self, key: str) -> list[list[float]]:
        if key not in self:
            raise CaseError(f"{self.path}: {key} is missing; add it")
        return self._entries[key][1]

    def _error(self, key: str, problem: str) -> CaseError:
        return CaseError(f"{self.path}: line {self._entries[key][0]}: {key} {problem}")

    def scalar(self, key: str) -> float:
        rows = self._rows(key)
        if len(rows) > 1 or len(rows[0]) > 1:
            raise self._error(key, "takes one number")
        return rows[0][0]

    def series(self, key: str, names: list[str], unit: str) -> dict[str, Any]:
        """The constant or the stepwise profile of each name, as a case file has it."""
        if not names and key not in self:
            return {}
        rows = self._rows(key)
        if key in ("cp", "vs") and [len(row) for row in rows] == [1] * len(names):
            rows = [[row[0] for row in rows]]  # morgen's manual has "|" here, and its files ";".
        for row in rows:
            if len(row) != len(names):
                wanted = f"{len(names)} ({listing(names)})" if names else "none"
                raise self._error(key, f"has {len(row)} values; the network takes {wanted}")
        times = [time for row in self._rows("ut") for time in row] if len(rows) > 1 else [0.0]
        if len(times) != len(rows):
            raise self._error(key, f"has values for {len(rows)} times, and ut lists {len(times)}")
        columns = zip(*rows, strict=True)
        return {name: _held(times, list(x), unit) for name, x in zip(names, columns, strict=True)}


def _held(times: list[float], values: list[float], unit: str) -> Any:
    if len(set(values)) == 1:
        return quantity(values[0], unit) if unit else values[0]
    profile = {"times": times, "values": values, "time_unit": "s", "interpolation": "step"}
    return profile | ({"unit": unit} if unit else {})
