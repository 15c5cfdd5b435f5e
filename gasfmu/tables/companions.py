"""The columns that describe another: its unit, and the quality of each of its values."""

import re

from . import numerals
from .sheet import CellBlock

_ROLES = {
    "quality": re.compile(
        r"\b(?:quality|qualit[äé]t?|qual|status|statut|state|flags?|güte|kwaliteit|validity|valid"
        r"|is good)(?: ?(?:code|flag))?\b"
    ),
    "unit": re.compile(r"\b(?:(?:eng\w* )?units?(?: of measure\w*)?|uom|einheit|unité|eenheid)\b"),
}
_GOOD = re.compile(r"(?i)|good.*|ok|gut|valide?|gültig|goed|bon|true|normal|actual|wahrer wert")
_BAD = re.compile(
    r"(?i)bad|uncertain|invalid|not? ?(?:ok|good|valid|connected|data)|questionable|suspect|error"
    r"|fail|fault|missing|timeout|offline|stale|schlecht|ungültig|unsicher|fehl|gestört|störung"
    r"|mauvais|slecht|^false$|^0x[48]"
)
OPC_GOOD = range(192, 256)
"""The codes with which OPC DA marks a good value. Lower ones are bad or uncertain."""


def role(block: CellBlock, index: int) -> str | None:
    """Whether the header calls this a column of "quality" or of "unit"."""
    terms = block.header.terms[index]
    return next((name for name, words in _ROLES.items() if words.search(terms)), None)


def holds_values(block: CellBlock, index: int) -> bool:
    cells = (row.cell(index).text for row in block.rows[:20])
    return not role(block, index) and any(map(numerals.is_number, cells))


def companion(block: CellBlock, index: int, wanted: str) -> int | None:
    """The column in this role that is named after column `index`, or else stands beside it. A
    single one that is named after none serves the whole row."""
    terms = block.header.terms
    owners = {
        i: _ROLES[wanted].sub("", words).strip(" .:-/")
        for i, words in enumerate(terms)
        if i != index and _ROLES[wanted].search(words)
    }
    for i, owner in owners.items():
        if owner and owner == re.sub(r"[ .](?:value ?y?|wert)$", "", terms[index]):
            return i
    general = [i for i, x in owners.items() if re.fullmatch(r"|\d+|data|value|opc|da", x)]
    if not general:
        return None
    values = [i for i in range(len(terms)) if i == index or holds_values(block, i)]
    if len(general) == 1 and not values[0] < general[0] < values[-1]:
        return general[0]
    if general[0] < values[0]:
        return max(i for i in general if i < index)
    following = next((i for i in values if i > index), len(terms))
    return next((i for i in general if index < i < following), None)


def flagged(block: CellBlock, index: int) -> tuple[dict[int, str], list[str]]:
    """The flag of each row whose value is marked as bad, and a note on flags that are unknown."""
    if (beside := companion(block, index, "quality")) is None:
        return {}, []
    flags = [cell.text for cell in block.column(beside)]
    distinct = dict.fromkeys(flags)
    codes = {x: int(x) for x in distinct if re.fullmatch("[0-9]{1,3}", x)}
    codes = codes if any(code in OPC_GOOD for code in codes.values()) else {}
    good = {x for x in distinct if _GOOD.fullmatch(x) or codes.get(x) in OPC_GOOD}
    bad = {x for x in distinct if x not in good and (x in codes or _BAD.search(x))}
    unknown = [f'"{x}"' for x in distinct if x not in good | bad]
    note = (
        f'column "{block.header.names[beside]}" has flags that are not known, such as '
        f'{" and ".join(unknown[:2])}, whose values are used; write "Bad" to leave one out'
    )
    rows = {i: flag for i, flag in enumerate(flags) if flag in bad}
    return rows, [note] * (bool(unknown) and len(distinct) > 1)
