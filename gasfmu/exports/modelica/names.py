"""Modelica identifiers for the names of a case."""

import re
import unicodedata
from collections.abc import Iterable

from .library import LIBRARY

_KEYWORDS = """
    algorithm and annotation block break class connect connector constant constrainedby der
    discrete each else elseif encapsulated end enumeration equation expandable extends external
    false final flow for function if import impure in initial inner input loop model not operator
    or outer output package parameter partial protected public pure record redeclare replaceable
    return stream then true type when while within
"""
_PREDEFINED = """
    time Real Integer Boolean String Clock StateSelect AssertionLevel ExternalObject Connections
    Modelica
"""
KEYWORDS = frozenset(_KEYWORDS.split())
PREDEFINED = frozenset([*_PREDEFINED.split(), LIBRARY])
_IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_LONGEST_CLASS_NAME = 100


def class_name(name: str) -> str:
    """A name in CamelCase that serves both a class and its file."""
    words = re.findall(r"[A-Za-z0-9_]+", _without_accents(name))
    joined = "".join(word[0].upper() + word[1:] for word in words)[:_LONGEST_CLASS_NAME]
    # Some file systems ignore case, and package.mo has a meaning of its own.
    barred = {word.lower() for word in (*PREDEFINED, "package")}
    return joined if joined[:1].isalpha() and joined.lower() not in barred else f"Case{joined}"


class Names:
    """Gives out unique identifiers. A name that Modelica allows is kept unless it is `reserved`."""

    def __init__(self, names: Iterable[str], reserved: Iterable[str]) -> None:
        self._taken = {*PREDEFINED, *reserved}
        self._given: dict[str, str] = {}
        # Names that need no new spelling go first, so that no other name takes their place.
        for name in sorted(names, key=lambda x: x in self._taken or _spelled(x) != x):
            self._given[name] = self.new(name)

    def __getitem__(self, name: str) -> str:
        return self._given[name]

    @property
    def changed(self) -> dict[str, str]:
        """The identifier of each name that could not be kept as it is."""
        return {name: given for name, given in self._given.items() if given != name}

    def new(self, wish: str) -> str:
        """An unused identifier close to `wish`, in quotes where it needs them."""
        text = _spelled(wish)
        while text in self._taken:
            text += "_"
        self._taken.add(text)
        return text if _IDENTIFIER.fullmatch(text) and text not in KEYWORDS else f"'{text}'"


def _spelled(name: str) -> str:
    """The name in those characters that a quoted identifier holds without escapes."""
    plain = re.sub(r"""['"`\\]""", "_", _without_accents(name))
    return re.sub(r"[^ -~]", lambda match: f"u{ord(match[0]):04X}", plain) or "_"


def _without_accents(name: str) -> str:
    parts = unicodedata.normalize("NFKD", name.replace("ß", "ss"))
    return "".join(c for c in parts if not unicodedata.combining(c))
