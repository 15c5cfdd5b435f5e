"""Numbers in the cells of a table, with either decimal mark."""

import math
import re
from collections.abc import Iterable

from .sheet import Cell, Exact, Fault

_PLAIN = str.maketrans({"−": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "'": " ", "’": " "})
_SWITCH = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0, "on": 1.0, "off": 0.0}
_GAP = re.compile(
    r"(?i)[-–—?*]*|nan|<?n[./]?[av]\.?>?|null|none|nil|bad|missing|no data|#\S+[!?AVB]"
)
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[ {group}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def _read(text: str, mark: str) -> float | None:
    text = text.translate(_PLAIN)
    if not _FORMS[mark].fullmatch(text):
        return None
    return float(text.replace(" ", "").replace("," if mark == "." else ".", "").replace(",", "."))


def is_number(text: str) -> bool:
    return any(_read(text, mark) is not None for mark in _FORMS)


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark shown by the first number that can be read in only one way."""
    for text in texts:
        if ("." in text or "," in text) and not isinstance(text, Exact):
            marks = [mark for mark in _FORMS if _read(text, mark) is not None]
            if len(marks) == 1:
                return marks[0]
    return None


def number(cell: Cell, mark: str | None) -> float:
    """The number in a cell. Without a `mark`, both marks have to give the same one."""
    if isinstance(cell.text, Exact):
        return float(cell.text)
    value = _read(cell.text, mark or ".")
    if value is None:
        value = _SWITCH.get(cell.text.lower())
    elif not mark and (other := _read(cell.text, ",")) not in (None, value):
        raise cell.error(
            f"is {value:g} with a decimal point and {other:g} with a decimal comma; "
            'add decimal = "." or decimal = ","'
        )
    if value is not None and math.isfinite(value):
        return value
    if value is None and is_number(cell.text):
        raise cell.error(f'does not fit the decimal mark "{mark}"; use one mark throughout')
    if not cell.text:
        raise cell.error("is an empty cell; fill it in or delete the row")
    raise cell.error("is not a finite number; correct it, or start the line with # to skip it")


def is_blank(text: str) -> bool:
    """Whether it is empty, or one of the usual signs for that."""
    return bool(_GAP.fullmatch(text))


def is_gap(text: str) -> bool:
    """Whether it stands in place of a value, as "I/O Timeout" does. "12x" is a slip instead."""
    worded = re.fullmatch(r"(?:\[-?\d+\])?\D+|Err:\d+", text) and text.lower() not in _SWITCH
    return isinstance(text, Fault) or bool(worded) or is_blank(text)
