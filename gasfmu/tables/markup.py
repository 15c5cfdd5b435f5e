"""Finds what the library that reads workbooks gives as empty cells: errors, formulas without a
saved value, and the merged cells of OpenDocument."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse

from .sheet import Fault

Position = tuple[int, int]
"""A row and a column, from 0."""
Faults = dict[str, dict[Position, Fault]]
Merges = dict[str, list[tuple[Position, Position]]]

MAX_REPEATS = 10_000
"""The most rows or columns over which one faulty cell of OpenDocument is repeated."""
_ERROR = "is a spreadsheet's error; correct it there"
_UNSAVED = "is a formula with no saved value; calculate and save the workbook in a spreadsheet"


def hidden_cells(archive: zipfile.ZipFile) -> tuple[Faults, Merges] | None:
    """Both by the name of their sheet, or None if the workbook is not written in XML."""
    if "xl/workbook.xml" in archive.namelist():
        return _excel(archive), {}
    return _open_document(archive) if "content.xml" in archive.namelist() else None


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.items()}


def _fault(text: str, problem: str, position: Position) -> Fault:
    letters, column = "", position[1] + 1
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    fault = Fault(text)
    fault.problem = f"in cell {letters}{position[0] + 1} {problem}"
    return fault


def _excel(archive: zipfile.ZipFile) -> Faults:
    book = fromstring(archive.read("xl/workbook.xml"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    stale = any(x.get("fullCalcOnLoad") in ("1", "true") for x in book.iterfind("{*}calcPr"))
    found: Faults = defaultdict(dict)
    for sheet in map(_attributes, book.iterfind(".//{*}sheet")):
        target = targets[sheet["id"]]
        path = target[1:] if target.startswith("/") else f"xl/{target}"
        if not re.search(rb"""t=["']e["']|[<:]f[ />]""", archive.read(path)):
            continue
        cells = list(_computed(archive, path))
        # A program that cannot calculate saves 0 for every formula, and asks for a calculation.
        zeros = stale and all(value == "0" for _, kind, _, value in cells if kind != "e")
        for position, kind, formula, value in cells:
            if kind == "e":
                found[sheet["name"]][position] = _fault(value or "#N/A", _ERROR, position)
            elif zeros or value is None or (not value and kind != "str"):
                found[sheet["name"]][position] = _fault(f"={formula}", _UNSAVED, position)
    return found


def _computed(
    archive: zipfile.ZipFile, path: str
) -> Iterator[tuple[Position, str | None, str | None, str | None]]:
    """The position, type, formula and value of each cell that has a formula or an error."""
    line = 0
    with archive.open(path) as stream:
        for _, row in iterparse(stream):
            if _local(row.tag) != "row":
                continue
            line, column = int(row.get("r", line + 1)), 0
            for cell in row:
                letters = cell.get("r", "").rstrip("0123456789")[::-1]
                column = sum((ord(x) - 64) * 26**i for i, x in enumerate(letters)) or column + 1
                formula, kind = cell.findtext("{*}f"), cell.get("t")
                if kind == "e" or (formula is not None and kind != "inlineStr"):
                    yield (line - 1, column - 1), kind, formula, cell.findtext("{*}v")
            row.clear()


def _open_document(archive: zipfile.ZipFile) -> tuple[Faults, Merges]:
    faults: Faults = defaultdict(dict)
    merges: Merges = defaultdict(list)
    for table in fromstring(archive.read("content.xml")).iterfind(".//{*}table"):
        name, line = _attributes(table).get("name", ""), 0
        for row in table.iterfind(".//{*}table-row"):
            rows, column = int(_attributes(row).get("number-rows-repeated", 1)), 0
            for cell in row:
                keys = _attributes(cell)
                columns = int(keys.get("number-columns-repeated", 1))
                down, across = (
                    int(keys.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns")
                )
                if down * across > 1:
                    merges[name].append(((line, column), (line + down - 1, column + across - 1)))
                text, error = "".join(cell.itertext()).strip(), keys.get("value-type") == "error"
                if error or ("formula" in keys and "value-type" not in keys and not len(cell)):
                    text, problem = (text, _ERROR) if error else (keys["formula"], _UNSAVED)
                    for i in range(min(rows * columns, MAX_REPEATS)):
                        position = line + i // columns, column + i % columns
                        faults[name][position] = _fault(text or "#N/A", problem, position)
                column += columns
            line += rows
    return faults, merges
