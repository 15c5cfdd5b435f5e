"""Result tables on disk, written row by row so that a run that ends early keeps what it had."""

import csv
import io
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import orjson

from ..files import naming_file, replacing
from ..values.profile import Array

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_SIGNS = ("=", "+", "-", "@", "'")


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return "'" + cell if cell.lstrip().startswith(_FORMULA_SIGNS) else cell


def write_frame(frame: "pd.DataFrame", path: Path) -> None:
    """A CSV file in which each label and each text stays text."""

    def safe(cell: object) -> object:
        return as_text(cell) if isinstance(cell, str) else cell

    guarded = frame.astype(object).map(safe).rename(index=safe, columns=safe)
    with replacing(path) as draft:
        guarded.to_csv(draft, lineterminator="\n")


def write_text_table(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """The same for a few rows, without pandas."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        guarded = ([as_text(x) if isinstance(x, str) else x for x in row] for row in rows)
        csv.writer(file, lineterminator="\n").writerows(guarded)


def read_text_table(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return [[cell.removeprefix("'") for cell in row] for row in csv.reader(file)]


class TableWriter:
    def __init__(self, path: Path, columns: Sequence[str]) -> None:
        header = io.StringIO()
        csv.writer(header, lineterminator="\n").writerow(map(as_text, columns))
        self._path, self._file, self._size = path, path.open("wb", buffering=0), 0
        self._write(header.getvalue().encode())

    def add(self, rows: Array) -> None:
        """Write one row or several, with the shortest digits that read back exactly."""
        plain = np.atleast_2d(rows + 0.0)  # Adding zero turns −0 into 0.
        lines = (orjson.dumps(row, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1] for row in plain)
        self._write(b"\n".join([*lines, b""]))

    def _write(self, lines: bytes) -> None:
        """A disk that fills up takes a part of them, which is taken back."""
        try:
            done = self._file.write(lines)
            while done < len(lines):
                done += self._file.write(lines[done:])
        except OSError:
            with suppress(OSError):
                self._file.truncate(self._size)
                self._file.seek(self._size)
            with naming_file(self._path):
                raise
        self._size += done

    def close(self) -> None:
        self._file.close()


def read_table(path: Path) -> tuple[list[str], Array]:
    """The columns and rows of a file from `TableWriter`, without a last row that was cut short."""
    with path.open("rb") as file:
        columns = [name.removeprefix("'") for name in next(csv.reader([file.readline().decode()]))]
        rows = [np.array(orjson.loads(b"[" + line + b"]")) for line in file if line.endswith(b"\n")]
    return columns, np.array(rows, float).reshape(-1, len(columns))
