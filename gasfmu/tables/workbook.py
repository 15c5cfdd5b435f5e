"""The worksheets of an Excel or OpenDocument workbook, as cells of text."""

import io
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from ..errors import CaseError
from .sheet import Exact, Row, Sheet

MAX_UNPACKED_BYTES = 2**30
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DAY_ZERO = datetime(1899, 12, 31)
"""A time of 24:00 or more, in a cell that is formatted as a clock time, counts from this day."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def workbook_sheets(data: bytes) -> dict[str, Sheet]:
    """Those that are not empty, by name. A formula counts with the value that was saved."""
    from python_calamine import CalamineError, load_workbook

    with suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise CaseError("the workbook unpacks to more than 1 GiB; keep only the sheets needed")
    try:
        book = load_workbook(io.BytesIO(data))
        grids = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except CalamineError as problem:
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
    if not sheets:
        raise CaseError("the workbook is empty")
    return sheets


def _row(line: int, values: Sequence[object]) -> Row:
    cells = [_text(value) for value in values]
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def _text(value: object) -> str:
    """Times are rounded to seconds, since a column that is filled by adding 1/24 drifts."""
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
