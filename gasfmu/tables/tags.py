"""A historian's long layout, in which each row names the tag that its value belongs to."""

import re
from collections import defaultdict
from itertools import starmap, takewhile

from .sheet import MAX_CAPTIONS, Header, Row, Sheet

_TAGS = (
    r"tag ?(?:name|id|path)|(?:data |pi )?point(?: ?(?:name|id))?|messstelle|messpunkt|datenpunkt",
    r"tag|(?:data )?item|variable|var ?name|signal|sensor|meter|series|name|node|id",
)
"""What the column of tags may be called, the surest names first."""
_VALUE = re.compile(r"(?:var ?)?value|val|(?:mess)?wert|reading|valeur|waarde")


def by_tag(sheet: Sheet) -> dict[str, Sheet]:
    """For each tag a sheet of its own rows, in which the column of values is named after it. A
    sheet in another layout has none."""
    for header in sheet.headers:
        values = [i for i, word in enumerate(header.words) if _VALUE.fullmatch(word)]
        if len(values) != 1 or len(header.names) < 3:
            continue
        rows = [x for x in sheet.rows if x.line > header.line and x.cells != header.names]
        rows = [row for row in rows if not row.is_comment]
        captions = list(takewhile(lambda row: row.holds_units, rows[:MAX_CAPTIONS]))
        captions = [row for row in captions if not row.cell(values[0]).text[:1].isdigit()]
        rows = rows[len(captions) :]
        for names in _TAGS:
            for i, word in enumerate(header.words):
                # In German, "Tag" is the day.
                named = (re.search(r"[^\W\d]", row.cell(i).text) for row in rows[:1])
                if re.fullmatch(names, word) and (names == _TAGS[0] or all(named)):
                    return _split(sheet, header, captions, rows, i, values[0])
    return {}


def _split(
    sheet: Sheet, header: Header, captions: list[Row], rows: list[Row], tag: int, value: int
) -> dict[str, Sheet]:
    """A row without a tag has that of the row above, as in a grouped report."""

    def without_tag(line: int, cells: list[str]) -> Row:
        return Row(line, cells[:tag] + cells[tag + 1 :] or [""])

    groups, name = defaultdict(list), ""
    for row in rows:
        name = row.cell(tag).text or name
        groups[name].append(without_tag(row.line, row.cells))
    titles, sheets = [row for row in sheet.rows if row.line < header.line], {}
    for name in filter(None, groups):
        names = list(header.names)
        names[value] = name + names[value][len(header.words[value]) :]
        own = [*titles, without_tag(header.line, names), *starmap(without_tag, captions)]
        sheets[name] = Sheet(own + groups[name], sheet.delimiter)
    return sheets
