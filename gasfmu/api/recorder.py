"""Keeps the rows of a run: in memory, or streamed to a folder that also gets the report."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from ..cosim.summary import Summary
from ..errors import CaseError
from ..formats.results import TableWriter, read_table
from ..network.profile import Array
from .results import Results

LARGE_FILE = 20e6
"""Results beyond this many bytes are read only when asked for."""


class _RowStore:
    def __init__(self, columns: Sequence[str], path: Path | None) -> None:
        self.columns, self._path = columns, path and path.absolute()
        self._rows: list[Array] = []
        self._writer = TableWriter(path, columns) if path else None
        self.add = self._writer.add if self._writer else self._rows.append
        self._closed = False

    def close(self) -> None:
        self._closed = True
        if self._writer:
            self._writer.close()
            self._written = self._stamp()

    def _stamp(self) -> tuple[int, int] | None:
        if not (self._path and self._path.is_file()):
            return None
        return self._path.stat().st_size, self._path.stat().st_mtime_ns

    def so_far(self) -> Callable[[], Array]:
        """What gives these rows later, and never those of another run into the same folder."""
        if self._path and self._closed and (self._written or (0,))[0] > LARGE_FILE:
            return self._read
        rows = self._read() if self._path else np.array(self._rows).reshape(-1, len(self.columns))
        return lambda: rows

    def _read(self) -> Array:
        assert self._path
        if self._closed and self._stamp() != self._written:
            raise CaseError(
                f"{self._path} has changed since this run; give each run its own folder"
            )
        return read_table(self._path)[1]


class Recorder:
    def __init__(self, summary: Summary, balance: Sequence[str], folder: Path | None) -> None:
        self.summary, self._folder = summary, folder
        if folder:
            folder.mkdir(parents=True, exist_ok=True)
        self._results = _RowStore(list(summary.columns), folder and folder / "results.csv")
        self._balance = _RowStore(["time", *balance], folder and folder / "balance.csv")

    def add(self, row: Array, balance: Mapping[str, float]) -> None:
        self._results.add(row)
        self._balance.add(np.array([row[0], *balance.values()]))
        self.summary.add(row, balance)

    def close(self) -> None:
        self._results.close()
        self._balance.close()

    def results(self) -> Results:
        balance = Results(self._balance.columns, self._balance.so_far())
        table, summary = self._results, self.summary
        return Results(table.columns, table.so_far(), balance, summary.warnings, summary)
