"""The JSON layout of pandapipes, read as plain data. No class that a file names is loaded."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


class Unreadable(Exception):
    """What is wrong with the file, without the file's name."""


def unwrap(value: Any) -> Any:
    """The content of a serialised object, which is often JSON within a string."""
    if not (isinstance(value, dict) and "_object" in value):
        return value
    content = value["_object"]
    nested = isinstance(content, str) and content.lstrip().startswith(("{", "["))
    return json.loads(content) if nested else content


def members(value: Any, place: str) -> dict[str, Any]:
    content = unwrap(value)
    if not isinstance(content, dict):
        raise Unreadable(f"{place} is missing or damaged; save the net again with to_json")
    return content


def finite(value: Any, place: str) -> float:
    value = unwrap(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise Unreadable(f"{place} is {json.dumps(value)[:40]}; it must be a number")
    return float(value)


@dataclass(frozen=True)
class Record:
    """One element of a table, with the cells that are not empty."""

    table: str
    index: Any
    cells: Mapping[str, Any]

    def __str__(self) -> str:
        return f"{self.table} {self.index}" + (f' ("{self.name}")' if self.name else "")

    @property
    def name(self) -> str:
        printable = (c if c.isprintable() else " " for c in str(self.cells.get("name", "")))
        return "_".join("".join(printable).split())

    def number(self, column: str, default: float | None = None) -> float:
        return finite(self.cells.get(column, default), f"{self}: {column}")

    def flag(self, column: str) -> bool:
        """A switch, which is on where the file does not give it."""
        value = self.cells.get(column, True)
        if value not in (True, False):
            raise Unreadable(f"{self}: {column} is {json.dumps(value)}; it must be true or false")
        return bool(value)


def tables(net: Mapping[str, Any]) -> dict[str, list[Record]]:
    """The rows of each input table. Results and internal tables are passed over."""
    return {
        key: _rows(key, members(value, f"the table {key}"))
        for key, value in net.items()
        if isinstance(value, dict)
        and str(value.get("_class")).endswith("DataFrame")
        and not key.startswith(("res_", "_"))
    }


def _rows(table: str, frame: Mapping[str, Any]) -> list[Record]:
    try:
        rows = [
            Record(
                table, index, {k: x for k, x in zip(frame["columns"], row, strict=True) if _has(x)}
            )
            for index, row in zip(frame["index"], frame["data"], strict=True)
        ]
        unique = len({row.index for row in rows}) == len(rows)
    except (KeyError, TypeError, ValueError):
        raise Unreadable(f"the table {table} is damaged; save the net again with to_json") from None
    if not unique:
        raise Unreadable(f"the table {table} has an index twice; give each row its own")
    return rows


def _has(cell: Any) -> bool:
    return cell is not None and not (isinstance(cell, float) and math.isnan(cell))
