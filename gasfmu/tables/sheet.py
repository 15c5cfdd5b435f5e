"""The cells of a table, and how its header is found among titles and comments."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import CaseError
from ..values import units
from ..values.fields import suggest

HEAD_ROWS = 200
VALUE = re.compile(
    r"(?:[-+−]?[.,]?\d(?:[\d.,:/'TZeE+-]*[\dZ])?"  # a number, a clock time or a date
    r"|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}|[A-Za-z]{3,9} \d\d?,? \d{4})"  # a date with a month name
    r"(?: \d+[:h][\d:.+Z-]+(?:(?<=:\d\d:\d\d),\d{3})?)?(?: ?[AP]M)?"
)
COMMENT = re.compile(r"//|#(?![^\s,;]{2,9}[!?](?:$|[,;\t|])|N/[ABD]\b|NV\b|Н/Д)")
"""A spreadsheet's error, such as #REF!, is a bad cell and not a comment."""
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\[(.+)\]|\((.+)\))")
_BRACKETS = re.compile(r"(?<=.)(?:\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\))")
_SUMMARY = re.compile(
    r"(?:totals?|sum(?:me)?|mean|average|avg|gesamt|mittelwert|min(?:imum)?|max(?:imum)?|count"
    r"|anzahl|median|totaal|somme|moyenne)[.:]?"
)
_UNITS_ROW = re.compile(r"units?|einheit|unité|eenheid|uom")
MAX_CAPTIONS = 6
"""The most rows of units and descriptions between a header and its values."""


class Fault(str):
    """The text of a workbook's cell that has an error, or a formula without a value."""

    problem: str


class Exact(str):
    """The text of a number in a workbook, which has a decimal point whatever other cells have."""


class Cell(NamedTuple):
    line: int
    text: str

    def error(self, problem: str) -> CaseError:
        text = self.text if len(self.text) <= 60 else self.text[:57] + "..."
        problem = self.text.problem if isinstance(self.text, Fault) else problem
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
        if isinstance(self.cells[0], Fault):
            return False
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
        faulty = any(x.startswith("#") or isinstance(x, Fault) for x in self.cells)
        return not (timed or self.has_values or faulty)

    @property
    def is_summary(self) -> bool:
        return bool(_SUMMARY.fullmatch(fold(self.cells[0])))


def fold(name: str) -> str:
    """A name without what people vary: letter case, spacing and Unicode form."""
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", name)).strip().casefold()


def spaced(name: str) -> str:
    """The words of "periodFrom" or "UTCTime", set apart."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name)


def split_unit(name: str) -> tuple[str, str, str] | None:
    """What stands before the unit in a name's brackets, that unit, and what follows it."""
    groups = list(_BRACKETS.finditer(name))
    if len(groups) > 1 or (groups and groups[0].end() < len(name)):
        likely = [x for x in groups if x[1]] or groups
        known = [x for x in likely if "/" in x[0] or units.is_known((x[1] or x[2]).strip())]
        # Pint knows most single letters, as the A of "line (A)".
        known = [x for x in known if len(x[0]) > 3] or known
        for found in (known or [x for x in likely if x[1]])[-1:]:
            return (
                name[: found.start()].strip(),
                (found[1] or found[2]).strip(),
                name[found.end() :],
            )
    match = _WITH_UNIT.fullmatch(name)
    return (match[1], (match[2] or match[3]).strip(), "") if match else None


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
        self.terms = [fold(spaced(name)) for name in self.names]
        """The same with words such as "periodFrom" set apart."""
        self.remarks: dict[int, str] = {}
        """All but the unit, of each name that has one."""
        self._places: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            keys = {fold(name)}
            if parts := split_unit(name):
                before, self.units[index], after = parts
                self.remarks[index] = before + after
                self.words[index], self.terms[index] = fold(before), fold(spaced(before))
                keys |= {fold(before), fold(before + after)}
            for key in keys:
                self._places.setdefault(key, []).append(index)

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
    titles: tuple[str, ...] = ()
    """The texts above the header that speak of the whole table."""
    captions: tuple[Row, ...] = ()
    """The rows around the header that say something of each column."""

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
        self.hides_errors = False
        """Its format gives a spreadsheet's errors as empty cells."""
        self.headers = self._possible_headers()
        self._blocks: dict[int, CellBlock] = {}

    def __contains__(self, column: str) -> bool:
        return any(column in header for header in self.headers)

    def names(self) -> list[str]:
        """Those in the rows that may be the header."""
        return [name for header in self.headers for name in header.names]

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
        if not self.headers:
            raise CaseError(f'there is no header row such as "time,{column}" with values below')
        header = next((header for header in self.headers if column in header), None)
        if header is None:
            names = dict.fromkeys(name for one in self.headers[:2] for name in one.names if name)
            raise CaseError(f'there is no column "{column}"; {suggest(column, names)}')
        if header.line not in self._blocks:
            self._blocks[header.line] = self.below(header)
        return self._blocks[header.line]

    def below(self, header: Header, sums: bool = True) -> CellBlock:
        """Its rows. With `sums`, closing rows such as "Total" are left out."""
        lower = [row for row in self.rows if row.line > header.line and row.cells != header.names]
        rows = [row for row in lower if not row.is_comment]
        skipped = [row for row in lower if row.is_comment and row.has_values]
        captions: list[Row] = []
        while rows and len(captions) < (MAX_CAPTIONS if sums else 1):
            # A name that is merged with the cell below it stands there again.
            cells = [
                "" if [x] == header.names[i : i + 1] else x for i, x in enumerate(rows[0].cells)
            ]
            if not (rows[0].holds_units and (sums or not cells[0])):
                break
            captions.append(Row(rows.pop(0).line, cells))
        if captions:
            row = captions[0] if len(captions) == 1 else max(captions, key=_likeness_to_units)
            captions.remove(row)
            for i, text in enumerate(row.cells):
                if i in header.units and not units.is_known(text):
                    captions.append(Row(row.line, [""] * i + [text]))
                elif text not in ("", "-"):
                    header.units[i] = re.sub(r"^[\[(](.*)[\])]$", r"\1", text)
        above = [row for row in self.rows[:HEAD_ROWS] if row.line < header.line]
        wide = [x for x in above if len(x.cells) == len(header.names) > 2 and not x.is_comment]
        titles = tuple(" ".join(row.cells) for row in above if row not in wide)
        while sums and rows and rows[-1].is_summary:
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
        return CellBlock(header, rows, skipped, titles, (*captions, *wide))


def _likeness_to_units(row: Row) -> tuple[bool, int]:
    known = sum(units.is_known(cell.strip("[]()")) for cell in row.cells if cell)
    return bool(_UNITS_ROW.fullmatch(fold(row.cells[0]))), known
