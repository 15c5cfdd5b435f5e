"""The cells of a table, and how its header is found among titles and comments."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import CaseError
from ..values.fields import suggest

HEAD_ROWS = 200
VALUE = re.compile(
    r"(?:[-+−]?[.,]?\d(?:[\d.,:/'TZeE+-]*[\dZ])?"  # a number, a clock time or a date
    r"|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}|[A-Za-z]{3,9} \d\d?,? \d{4})"  # a date with a month name
    r"(?: \d+:[\d:.+Z-]+)?(?: ?[AP]M)?"
)
COMMENT = re.compile(r"//|#(?![^\s,;]{2,9}[!?](?:$|[,;\t|])|N/[ABD]\b|NV\b|Н/Д)")
"""A spreadsheet's error, such as #REF!, is a bad cell and not a comment."""
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\[(.+)\]|\((.+)\))")
_SUMMARIES = {"total", "totals", "sum", "summe", "mean", "average", "gesamt", "mittelwert"}


class Exact(str):
    """The text of a number in a workbook, which has a decimal point whatever other cells have."""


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
        """A cell that is too narrow is saved as ########, and makes no comment of its row."""
        hidden = re.fullmatch("##+", self.cells[0]) and self.has_values
        return bool(COMMENT.match(self.cells[0])) and not hidden

    @property
    def has_values(self) -> bool:
        return any(VALUE.fullmatch(cell) for cell in self.cells[1:])

    @property
    def is_data(self) -> bool:
        filled = [cell for cell in self.cells if cell]
        return len(filled) > 1 and bool(VALUE.fullmatch(filled[0]))

    @property
    def holds_units(self) -> bool:
        timed = re.match(r"[-+.,]?\d|#", self.cells[0]) or self.is_data
        return not (timed or self.has_values or any(x.startswith("#") for x in self.cells))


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
        self.words = [fold(name) for name in self.names]
        """Each name without its unit, and folded."""
        self._places: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            self._places.setdefault(fold(name), []).append(index)
            if match := _WITH_UNIT.fullmatch(name):
                self._places.setdefault(fold(match[1]), []).append(index)
                self.words[index] = fold(match[1])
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
    skipped: list[Row]
    """Rows that hold values, but are comments or sums."""

    def column(self, index: int) -> list[Cell]:
        return [row.cell(index) for row in self.rows]

    def notes(self) -> list[str]:
        """Names the rows that are skipped, so that none goes missing in silence."""
        if not self.skipped:
            return []
        first, more = self.skipped[0], len(self.skipped) - 1
        others = f", and so are {more:,} more" if more else ""
        return [f'line {first.line}: "{first.cells[0]}" is skipped as a comment or a sum{others}']


class Sheet:
    """The rows of a delimited text or of a worksheet. Its errors name the line, not the file."""

    def __init__(self, rows: list[Row], delimiter: str = "") -> None:
        self.rows, self.delimiter = rows, delimiter
        self._headers = self._possible_headers()
        self._blocks: dict[int, CellBlock] = {}

    def __contains__(self, column: str) -> bool:
        return any(column in header for header in self._headers)

    def names(self) -> list[str]:
        """Those in the rows that may be the header."""
        return [name for header in self._headers for name in header.names]

    def _possible_headers(self) -> list[Header]:
        """The rows above the values, the likeliest header first."""
        above: list[Row] = []
        for row in self.rows[:HEAD_ROWS]:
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
            self._blocks[header.line] = self.below(header)
        return self._blocks[header.line]

    def below(self, header: Header, sums: bool = True) -> CellBlock:
        """Its rows. With `sums`, closing rows such as "Total" are left out."""
        lower = [row for row in self.rows if row.line > header.line and row.cells != header.names]
        rows = [row for row in lower if not row.is_comment]
        skipped = [row for row in lower if row.is_comment and row.has_values]
        if rows and rows[0].holds_units and (sums or not rows[0].cells[0]):
            units = enumerate(rows.pop(0).cells)
            stated = {i: re.sub(r"^[\[(](.*)[\])]$", r"\1", x) for i, x in units}
            header.units |= {i: x for i, x in stated.items() if x not in ("", "-")}
        while sums and rows and fold(rows[-1].cells[0]).rstrip(":") in _SUMMARIES:
            skipped.append(rows.pop())
        if not rows:
            raise CaseError(f"there are no values below the header in line {header.line}")
        for row in rows:
            if len(row.cells) > len(header.names):
                hint = "with decimal commas, separate the columns with semicolons"
                raise CaseError(
                    f"line {row.line} has {len(row.cells)} cells, but the header has "
                    f"{len(header.names)}; {hint if self.delimiter == ',' else 'name each column'}"
                )
        return CellBlock(header, rows, skipped)
