"""Splits a text such as a CSV file into cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ..errors import CaseError
from .sheet import COMMENT, HEAD_ROWS, VALUE, Row, Sheet

_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)


def text_sheet(text: str) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    return Sheet(list(_split(text, delimiter)), delimiter)


def _split(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not empty."""
    # A quote in a comment must not open a cell that swallows the next lines.
    lines = (x.replace('"', "") if COMMENT.match(x) else x for x in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            cells = [cell.strip() for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if delimiter == " " and cells[1:] and cells[0] == "#":
                cells[:2] = [f"#{cells[1]}"]
            if cells:
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise CaseError(f"line {line}: a cell does not end; look for an unclosed quote") from None


def _delimiter(text: str) -> str:
    """Spaces also stand inside cells, so they separate only where nothing else does."""
    best = max(_DELIMITERS, key=lambda mark: _yield(text, mark))
    return best if _yield(text, best)[0] or not _yield(text, " ")[0] else " "


def _yield(text: str, delimiter: str) -> tuple[int, int]:
    """How many numbers and times this delimiter lays bare at the top of the text, and how many
    rows it splits."""
    rows = [
        row
        for row in islice(_split(text[:100_000], delimiter), HEAD_ROWS)
        if len(row.cells) > 1 and not row.is_comment and (delimiter != " " or row.is_data)
    ]
    return sum(bool(VALUE.fullmatch(cell)) for row in rows for cell in row.cells), len(rows)
