"""Python values as Modelica source text."""

import html
from collections.abc import Iterable, Mapping
from enum import IntEnum
from itertools import pairwise

from ...components.sources import Signal
from ...physics.friction import Friction
from ...physics.storage import Model
from ...values.profile import Profile
from .library import LIBRARY

WIDTH = 100
_TYPE_NAMES: dict[type[IntEnum], str] = {Model: "Variant"}
"""The enumerations that the library calls by another name."""
_FIXED: dict[type[IntEnum], str] = {Friction: "fixed_factor", Signal: "fixed_value"}
"""What it calls their member `fixed`, which in Modelica is the name of an attribute."""


def number(value: float) -> str:
    """The shortest text that reads back exactly, and that cannot overflow an Integer."""
    text = repr(float(value) + 0.0)
    return text.removesuffix(".0") if abs(value) < 2**31 else text


def boolean(value: object) -> str:
    return "true" if value else "false"


def member(value: IntEnum) -> str:
    kind = type(value)
    literal = _FIXED[kind] if value.name == "fixed" else value.name
    return f"{LIBRARY}.Types.{_TYPE_NAMES.get(kind, kind.__name__)}.{literal}"


def array(values: Iterable[float]) -> str:
    return "{" + filled(map(number, values), indent=6, used=12) + "}"


def matrix(rows: Iterable[Iterable[float]]) -> str:
    return "{\n      " + ",\n      ".join(map(array, rows)) + "}"


def string(text: str) -> str:
    printable = "".join(c if c.isprintable() or c == "\n" else " " for c in text)
    return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'


def markup(text: str) -> str:
    """HTML in plain ASCII that shows `text` as it is."""
    return html.escape(text).encode("ascii", "xmlcharrefreplace").decode()


def of_time(value: float | Profile) -> str:
    """An expression in `time`."""
    if not isinstance(value, Profile):
        return number(value)
    rows = list(zip(value.times, value.values, strict=True))
    pieces = [(rows[0][0], number(rows[0][1]))]
    for (begin, first), (end, last) in pairwise(rows):
        ramp = f" + ({number((last - first) / (end - begin))})*(time - ({number(begin)}))"
        pieces.append((end, number(first) + (ramp if value.interpolation == "linear" else "")))
    branches = "".join(f"if time < {number(end)} then {text}\n      else" for end, text in pieces)
    return f"{branches} {number(rows[-1][1])}"


def switching(value: float | Profile) -> str:
    """A Boolean expression in `time`."""
    if not isinstance(value, Profile):
        return boolean(value)
    rows = zip(value.times[1:], value.values, strict=False)
    branches = "".join(f"if time < {number(end)} then {boolean(x)}\n      else" for end, x in rows)
    return f"{branches} {boolean(value.values[-1])}".lstrip()


def modification(modifiers: Mapping[str, str]) -> str:
    """In brackets, one modifier a line."""
    terms = (f"{key}={text}" for key, text in modifiers.items())
    return "(" + ",".join(f"\n    {term}" for term in terms) + ")"


def filled(terms: Iterable[str], indent: int, used: int, joint: str = ",") -> str:
    """The terms on as few lines as fit, of which the first has `used` columns taken."""
    parts: list[str] = []
    for term in terms:
        if parts:
            fits = used + len(term) + 2 * len(joint) < WIDTH
            parts.append(joint + (" " if fits else "\n" + " " * indent))
            used = used + len(joint) + 1 if fits else indent
        parts.append(term)
        used += len(term)
    return "".join(parts)
