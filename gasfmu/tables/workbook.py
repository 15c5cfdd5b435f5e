"""The worksheets of an Excel or OpenDocument workbook, as cells of text."""

import io
import zipfile
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree.ElementTree import ParseError

from ..errors import CaseError
from .markup import Position, hidden_cells
from .sheet import Exact, Fault, Row, Sheet

MAX_UNPACKED_BYTES = 2**30
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DAY_ZERO = datetime(1899, 12, 31)
"""A time of 24:00 or more, in a cell that is formatted as a clock time, counts from this day."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def workbook_sheets(data: bytes) -> dict[str, Sheet]:
    """Those that are not empty, by name. A formula counts with the value that was saved."""
    from python_calamine import CalamineError, load_workbook

    try:
        hidden = None
        if zipfile.is_zipfile(io.BytesIO(data)) and data.startswith(_SIGNATURES[0]):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                    raise CaseError(
                        "the workbook unpacks to more than 1 GiB; keep only the sheets needed"
                    )
                hidden = hidden_cells(archive)
        faults, merges = hidden or ({}, {})
        book, grids = load_workbook(io.BytesIO(data)), {}
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            for (row, column), fault in faults.get(name, {}).items():
                grid += [[] for _ in range(row + 1 - len(grid))]
                grid[row] += [""] * (column + 1 - len(grid[row]))
                grid[row][column] = fault
            for first, last in sheet.merged_cell_ranges or merges.get(name) or []:
                _spread(grid, first, last)
            grids[name] = grid
    except (CalamineError, zipfile.BadZipFile, ParseError, KeyError) as problem:
        raise CaseError(
            f"this is no workbook that can be read ({problem}); save it again as .xlsx without a "
            "password, or as CSV"
        ) from None
    sheets = {}
    for name, grid in grids.items():
        rows = (_row(line, values) for line, values in enumerate(grid, 1))
        if filled := [row for row in rows if row.cells]:
            margin = min(next(i for i, x in enumerate(row.cells) if x) for row in filled)
            sheets[name] = Sheet([Row(row.line, row.cells[margin:]) for row in filled])
            sheets[name].hides_errors = hidden is None
    if not sheets:
        raise CaseError("the workbook is empty")
    return sheets


def _spread(grid: list[list[Any]], first: Position, last: Position) -> None:
    """Gives each of the merged cells their value. A text spreads only downwards, since one that
    is merged across columns is a title."""
    (top, left), (bottom, right) = first, last
    if top >= len(grid) or left >= len(grid[top]):
        return
    value = grid[top][left]
    right = left if type(value) is str else right
    for row in grid[top : bottom + 1]:
        row[left : right + 1] = [value] * len(row[left : right + 1])


def _row(line: int, values: Sequence[object]) -> Row:
    cells = [_text(value) for value in values]
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def _text(value: object) -> str:
    """Times are rounded to seconds, since a column that is filled by adding 1/24 drifts."""
    if isinstance(value, Fault):
        return value
    if isinstance(value, bool | str):
        return str(value).strip()
    if isinstance(value, int | float):
        return Exact(repr(value).removesuffix(".0"))
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    elif isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time())
    if isinstance(value, datetime) and value.year > 1900:
        rounded = value + timedelta(seconds=0.5)
        return rounded.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, datetime):
        value -= _DAY_ZERO
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(value)
