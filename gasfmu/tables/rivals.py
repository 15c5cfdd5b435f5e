"""Settles which columns tell the time of a value, in a table that has several."""

import re

from ..errors import CaseError
from .companions import holds_values
from .sheet import CellBlock

_OF_THE_RECORD = re.compile(
    r"applicable at|\b(?:publi|creat|updat|modifi|generated|export|receiv|insert|erstellt|geändert)"
)
_TIME_WORDS = re.compile(r"\b(?:time ?stamp|date ?time|time|zeit\w*|date|datum|value ?y?|wert)\b")
_ZONED = re.compile(r"(?i)utc|gmt")


def foreign_times(block: CellBlock, value: int, sorts: dict[int, str]) -> set[int]:
    """Those that belong to another column than `value`, or say when a row was recorded.

    `sorts` has the columns of times. Those of one sort could take each other's place.
    """
    terms = block.header.terms
    foreign: set[int] = set()
    for sort in set(sorts.values()):
        alike = [i for i in sorts if sorts[i] == sort]
        if len(alike) < 2:
            continue
        own = [
            i for i in alike if _subject(terms[i]) and _subject(terms[i]) == _subject(terms[value])
        ]
        own = own or [i for i in alike if not _OF_THE_RECORD.search(terms[i])] or alike
        values = [
            i
            for i in range(len(terms))
            if i == value or (i not in sorts and holds_values(block, i))
        ]
        before, after = [i for i in own if i < value], [i for i in own if i > value]
        # A time stands before its values, unless each of the times follows one.
        trailing = own[-1] > values[-1] and all(i - 1 in values for i in own)
        nearest = after[0] if after and (trailing or not before) else before[-1]
        beside = [i for i in own if not any(min(i, nearest) < x < max(i, nearest) for x in values)]
        foreign |= set(alike) - set(beside)
    return foreign


def _subject(terms: str) -> str:
    return _TIME_WORDS.sub("", terms).strip(" .:-")


def settle(block: CellBlock, chosen: int, others: list[int], clear: bool) -> tuple[int, str]:
    """The time among columns that stand side by side, and a note if there is a doubt. `clear` says
    that only `chosen` is called like a time. Raises CaseError."""
    names, texts = block.header.names, [cell.text for cell in block.column(chosen)]
    for other in others:
        own = [cell.text for cell in block.column(other)]
        coarser = len(set(own)) < 0.9 * len(set(texts))
        if coarser or all(a.startswith(b) for a, b in zip(texts, own, strict=True)):
            continue
        zoned = [i for i in (chosen, other) if _ZONED.search(names[i])]
        if len(zoned) == 1 and re.search(
            r"(?i)lo[ck]al|ce?s?t|mes?z", names[chosen] + names[other]
        ):
            chosen = zoned[0] if zoned[0] == chosen or not clear else chosen
            continue
        both = f'both "{names[chosen]}" and "{names[other]}"'
        doubt = f"line {block.header.line}: {both} could be the time"
        if clear:
            return chosen, f'{doubt}; time_column = "{names[chosen]}" confirms the first'
        raise CaseError(f'{doubt}; name the right one, as in time_column = "{names[other]}"')
    return chosen, ""
