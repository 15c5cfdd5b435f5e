"""The unit of a column, from all that its table says: in its header, in the rows around that, in a
column of units, or in a title."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import CaseError
from ..values import units
from ..values.spellings import leading_factor
from .companions import companion
from .sheet import CellBlock

_MULTIPLE = r"1[.,' ]?000(?:[.,' ]?000)*(?![\d.,]\d|\d)"
_POWER = (
    r"10(?:\^|\*\*)\d|10[³⁶⁹]|1e\+?\d|(?:thousand|tausend|million)(?:s|en)?\b|(?:tsd|mio|mrd)\b"
)
_FACTOR = re.compile(
    rf"(?:(?<![^\W_])(?:in |x ?)|[×*] ?|[(\[](?=[\d.,' ]+s?[)\]]))({_MULTIPLE})"
    rf"|(?:(?<![^\W_])|(?<=x))({_POWER})|[(\[]'?(000)s?[)\]]",
    re.IGNORECASE,
)
_GAUGE = re.compile(
    r"(?i)(?<![^\W_])(?:gau?ge(?! ?#?\d)|(?:ü|ue)berdruck|overdruk|overpressure"
    r"|relati(?:ve?|f)|rel|ü)"
    r"(?![^\W_])|relativdruck|betriebsüberdruck|(?-i:[(\[]g[)\]]|(?<=[a-z])Gauge)"
)
_ABSOLUTE = re.compile(r"(?i)(?<![^\W_])abs(?:olut\w*)?(?![^\W_])")
_PRICE = r"(?:[A-Z]{3}|[Ee]uro?|[Cc]ents?|ct?|p|[€$£])(?: ?/ ?| per | pro )(?:[kMG]Wh|[MG]J)\w*"
_WORD = re.compile(
    rf"(?<![^\W_])((?:(?:{_MULTIPLE}) ?)?)({_PRICE}|[^\W\d_][^\s_,;:()\[\]]*(?:\([a-zü]+\))?)"
)
_UNIT_LIKE = re.compile(r"(?i)/|^[kMGT]Wh?(?:th)?$|^m?bar|^psi|^[kM]Pa|^[NS]m[3³]$|scf[dh]$")
_ANNOUNCED = re.compile(r"(?i)(?:^|\b(?:in|en|units?|einheit|unité|eenheid)\b[:= ]*|[(\[:] ?)$")
_KINDS = ("W", "Nm3/s", "m3/s", "kg/s", "J", "Nm3", "kg")


class Label(NamedTuple):
    unit: str | None
    """With its factor, and as a gauge unit where the table says so."""
    plain: str | None
    """The same without the factor or "gauge" that stands apart from the end of the header."""
    firm: bool
    """It stands in a place for units, and not among other words."""
    factor: float
    """That of a column which has no unit."""
    notes: list[str]


def is_pressure(unit: str) -> bool:
    return units.is_gauge(unit) or units.measures(unit, "Pa")


def label(block: CellBlock, index: int, given: str | None, pressure: bool | None = None) -> Label:
    """`given` is the user's unit, which takes the table's factor if that has no unit of its own.
    `pressure` says whether the column holds one, if that is known. Raises CaseError."""
    header, notes = block.header, list[str]()
    name, unit = header.names[index], header.units.get(index)
    own = [header.remarks.get(index, name), *(row.cell(index).text for row in block.captions)]
    if unit and not units.is_known(unit) and (_FACTOR.search(f"({unit})") or _GAUGE.search(unit)):
        own, unit = [*own, f"({unit})"], next(_units_in(unit), None)
    firm, last = bool(unit), bool(unit) and name.endswith((f"{unit}]", f"{unit})"))
    last |= bool(unit) and index not in header.remarks
    unit = unit or next((x for text in own for x in _units_in(text)), None)
    if listed := _listed(block, index, notes):
        if not unit or listed in units.readings(unit):
            unit, firm = listed, True
        elif not units.same(unit, listed):
            notes.append(
                f'column "{name}" is read in {unit}, though a column of units has {listed}'
            )
    if pressure is None and (unit or given) and block.titles:
        pressure = is_pressure(unit or given or "")
    titled = [x for text in block.titles for x in _units_in(text, announced=True)]
    titled = list(dict.fromkeys(x for x in titled if pressure in (None, is_pressure(x))))
    if len(titled) == 1 and (not unit or titled[0] in _refinements(unit, titled[0])):
        unit = titled[0]
        notes += [f'column "{name}" is read in {unit}, as a title says'] * (unit != given)
    elif titled and not (unit or given):
        raise CaseError(
            f'the titles name {" and ".join(titled)}; give "{name}" its unit, in its header'
        )
    plain = unit if last or not unit else leading_factor(unit)[1]
    found, factor = unit or given, _factor_in(own)
    if factor == 1 and not pressure:
        factor = _factor_in([x for x in block.titles if not any(_units_in(x)) or unit in titled])
        notes += [f'column "{name}" is multiplied by {factor:g}, as a title says'] * (factor != 1)
    if found and factor != 1:
        if leading_factor(found)[0] == 1:
            unit = found = f"{factor:.0f} {found}"
            plain = plain or given
        elif leading_factor(found)[0] != factor:
            raise CaseError(f'column "{name}" has the factor {factor:g} beside {found}; keep one')
        factor = 1.0
    if found and units.is_gauge(f"{found}g"):
        if any(map(_ABSOLUTE.search, own)):
            unit = plain = f"{found}a" if found != "Pa" else found
        elif any(map(_GAUGE.search, own)):
            unit, plain = f"{found}g", plain or given
        elif any(_GAUGE.search(x) and not _ABSOLUTE.search(x) for x in block.titles):
            unit, plain = f"{found}g", plain or given
            notes.append(f'column "{name}" is read in {unit}, as a title says')
    return Label(unit, plain, firm, factor, notes)


def _refinements(unit: str, titled: str) -> list[str]:
    """What a title may make of a column's own unit: barg of bar, or 1000 Nm3/h of Nm3/h."""
    return units.readings(unit)[1:] + [titled] * (leading_factor(titled)[1] == unit != titled)


def _units_in(text: str, announced: bool = False) -> Iterator[str]:
    """Those among the words of a text. One is `announced` by "in", a colon or a bracket, so the MW
    of "Plant, 400 MW" is not."""
    for found in _WORD.finditer(text):
        word, before = found[2].rstrip("."), text[: found.start()]
        if announced and not _ANNOUNCED.search(_FACTOR.sub("in ", before).rstrip(" .")):
            continue
        if not before and word.istitle() and text[found.end() :].strip():
            continue  # As in Bar Harbor.
        if re.fullmatch(_PRICE, word):
            yield word
            continue
        for part in (word, word.partition("/")[2]):
            if _UNIT_LIKE.search(part) and (is_pressure(part) or units.measures(part, *_KINDS)):
                yield found[1] + part
                break


def _factor_in(texts: list[str]) -> float:
    for found in filter(None, map(_FACTOR.search, texts)):
        before, after = found.string[: found.start()], found.string[found.end() :].lstrip(" .")
        counts = re.match(r"of\b|[\W\d]|$", after) or any(_units_in(after))
        if found[2] and not (counts or re.search(r"(?i)(?:\bin |[(\[x])$", before)):
            continue  # As in Thousand Oaks.
        written = re.sub(r"(?i)(?<=million)en", "", found[1] or found[2] or "1000")
        return leading_factor(f"{written} m")[0]
    return 1.0


def _listed(block: CellBlock, index: int, notes: list[str]) -> str | None:
    """The unit that each row names in a column of its own."""
    if (beside := companion(block, index, "unit")) is None:
        return None
    cells = [cell for cell in block.column(beside) if cell.text]
    if not cells:
        return None
    if not (units.is_known(cells[0].text) or any(_units_in(cells[0].text))):
        notes.append(
            str(cells[0].error("in the column of units is no known unit, and is not used"))
        )
        return None
    for cell in cells:
        if cell.text != cells[0].text and not units.same(cell.text, cells[0].text):
            raise cell.error(f'is another unit than "{cells[0].text}" above; use one throughout')
    return str(cells[0].text)
