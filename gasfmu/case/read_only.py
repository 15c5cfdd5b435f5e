"""Nested tables that can be read and copied, but not changed."""

from collections.abc import Iterator, Mapping
from typing import Any


class ReadOnlyTable(Mapping[str, Any]):
    """A view of `table`. The tables in it are views too, and the lists are tuples."""

    def __init__(self, table: Mapping[str, Any]) -> None:
        self._table = table

    def __getitem__(self, key: str) -> Any:
        return _read_only(self._table[key])

    def __contains__(self, key: object) -> bool:
        return key in self._table

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def copy(self) -> dict[str, Any]:
        """Nested dictionaries whose entries may be replaced. The other values are shared."""
        return _copy(self._table)

    def __repr__(self) -> str:
        return f"ReadOnlyTable({self._table!r})"


def _read_only(value: Any) -> Any:
    if isinstance(value, Mapping):
        return ReadOnlyTable(value)
    return tuple(map(_read_only, value)) if isinstance(value, list | tuple) else value


def _copy(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _copy(x) if isinstance(x, dict) else x for key, x in table.items()}
