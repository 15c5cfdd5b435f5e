"""Splits a delimited text into cells, and finds its header among titles and comments."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ..errors import CaseError
from ..network.fields import suggest

_DELIMITERS = "\t;|,"
_HEAD_ROWS = 200
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_VALUE = re.compile(
    r"(?:[-+−]?[.,]?\d(?:[\d.,:/'TZeE+-]*[\dZ])?"  # a number, a clock time or a date
    r"|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}|[A-Za-z]{3,9} \d\d?,? \d{4})"  # a date with a month name
    r"(?: \d+:[\d:.+Z-]+)?(?: ?[AP]M)?"
)
_COMMENT = re.compile(r"//|#(?![A-Z/0]+[!?]|N/A|NV\b)")
"""A spreadsheet's error, such as #REF!, is a bad cell and not a comment."""
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\[(.+)\]|\((.+)\))")
_SUMMARIES = {"total", "totals", "sum", "summe", "mean", "average"}


class Cell(NamedTuple):
    line: int
    text: str

    def error(self, problem: str) -> CaseError:
        text = self.text if len(self.text) <= 60 else self.text[:57] + "..."
        return CaseError(f'line {self.line}: "{text}" {problem}')


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and without the empty ones at the end."""

    def cell(self, index: int) -> Cell:
        return Cell(self.line, self.cells[index] if index < len(self.cells) else "")

    @property
    def is_comment(self) -> bool:
        return bool(_COMMENT.match(self.cells[0]))

    @property
    def is_data(self) -> bool:
        filled = [cell for cell in self.cells if cell]
        return len(filled) > 1 and bool(_VALUE.fullmatch(filled[0]))

    @property
    def holds_units(self) -> bool:
        return not self.is_data and not any(re.match(r"[-+.,]?\d|#", x) for x in self.cells)


def fold(name: str) -> str:
    """A name without what people vary: letter case, spacing and Unicode form."""
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", name)).strip().casefold()


class Header:
    """The names and units in one row."""

    def __init__(self, row: Row) -> None:
        self.line = row.line
        self.names = [
            row.cells[0].lstrip("#/ ") if row.is_comment else row.cells[0],
            *row.cells[1:],
        ]
        self.units: dict[int, str] = {}
        self._places: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            self._places.setdefault(fold(name), []).append(index)
            if match := _WITH_UNIT.fullmatch(name):
                self._places.setdefault(fold(match[1]), []).append(index)
                self.units[index] = (match[2] or match[3]).strip()

    def __contains__(self, name: str) -> bool:
        return fold(name) in self._places

    def index(self, name: str) -> int:
        places = self._places.get(fold(name))
        if not places:
            raise CaseError(
                f'there is no column "{name}"; {suggest(name, filter(None, self.names))}'
            )
        exact = [index for index in places if self.names[index] == name] or places
        if len(exact) > 1:
            raise CaseError(
                f'line {self.line}: {len(exact)} columns are called "{name}"; rename one'
            )
        return exact[0]


@dataclass(frozen=True, eq=False)
class CellBlock:
    """A header and the rows of values below it."""

    header: Header
    rows: list[Row]

    def column(self, index: int) -> list[Cell]:
        return [row.cell(index) for row in self.rows]


class Sheet:
    """The rows of a delimited text. Its errors name the line, but not the file."""

    def __init__(self, text: str) -> None:
        if declared := _DECLARED.match(text):
            self.delimiter = declared[1]
            text = "\n" * declared[0].count("\n") + text[declared.end() :]
        else:
            self.delimiter = _delimiter(text)
        self._rows = list(_split(text, self.delimiter))
        self._headers = self._possible_headers()
        self._blocks: dict[int, CellBlock] = {}

    def _possible_headers(self) -> list[Header]:
        """The rows above the values, the likeliest header first."""
        above: list[Row] = []
        for row in self._rows[:_HEAD_ROWS]:
            if row.is_data:
                break
            if len(row.cells) > 1:
                above.append(row)
        else:
            # No row starts with a value, so nothing marks where the titles end.
            return [Header(row) for row in sorted(above, key=lambda row: row.is_comment)]
        above.sort(key=lambda row: (row.is_comment, -row.line))
        return [Header(row) for row in above]

    def block(self, column: str) -> CellBlock:
        """The part of the sheet whose header has `column`."""
        if not self._headers:
            raise CaseError(f'there is no header row such as "time,{column}" with values below')
        header = next((header for header in self._headers if column in header), None)
        if header is None:
            names = dict.fromkeys(name for one in self._headers[:2] for name in one.names if name)
            raise CaseError(f'there is no column "{column}"; {suggest(column, names)}')
        if header.line not in self._blocks:
            self._blocks[header.line] = CellBlock(header, self._rows_below(header))
        return self._blocks[header.line]

    def _rows_below(self, header: Header) -> list[Row]:
        rows = [
            row
            for row in self._rows
            if row.line > header.line and not row.is_comment and row.cells != header.names
        ]
        if rows and rows[0].holds_units:
            units = enumerate(rows.pop(0).cells)
            header.units |= {i: re.sub(r"^[\[(](.*)[\])]$", r"\1", x) for i, x in units if x}
        while rows and fold(rows[-1].cells[0]).rstrip(":") in _SUMMARIES:
            rows.pop()
        if not rows:
            raise CaseError(f"there are no values below the header in line {header.line}")
        for row in rows:
            if len(row.cells) > len(header.names):
                hint = "with decimal commas, separate the columns with semicolons"
                raise CaseError(
                    f"line {row.line} has {len(row.cells)} cells, but the header has "
                    f"{len(header.names)}; {hint if self.delimiter == ',' else 'name each column'}"
                )
        return rows


def _split(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not empty."""
    # A quote in a comment must not open a cell that swallows the next lines.
    lines = (x.replace('"', "") if _COMMENT.match(x) else x for x in io.StringIO(text))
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
    best = max(_DELIMITERS, key=lambda mark: _count_values(text, mark))
    return best if _count_values(text, best) or not _count_values(text, " ") else " "


def _count_values(text: str, delimiter: str) -> int:
    """How many numbers and times this delimiter lays bare at the top of the text."""
    rows = islice(_split(text[:100_000], delimiter), _HEAD_ROWS)
    return sum(
        sum(bool(_VALUE.fullmatch(cell)) for cell in row.cells)
        for row in rows
        if len(row.cells) > 1 and not row.is_comment and (delimiter != " " or row.is_data)
    )
