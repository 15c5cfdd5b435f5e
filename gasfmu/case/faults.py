"""Gathers what is wrong with the nodes and elements of a case, to tell all of it at once."""

import difflib
from collections.abc import Mapping

from ..errors import CaseError
from ..values.fields import Reader
from .checks import MOST_FAULTS, all_of, islands
from .parts import Element, Junction


class Faults:
    """A bad entry is taken for what it may have meant, so that it causes no further faults."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._errors: list[CaseError] = []
        self._pairs: list[tuple[str, str]] = []
        self._maybe_supplied: set[str] = set()

    def bad_node(self, error: CaseError, name: str) -> Junction:
        """Returns a stand-in, which is a supply."""
        self._add(error)
        return _supply(name)

    def bad_element(self, error: CaseError, entry: object, nodes: Mapping[str, Junction]) -> None:
        self._add(error)
        ends = []
        for key, name in entry.items() if isinstance(entry, Mapping) else ():
            if str(key).lower() in ("from", "to"):
                name = str(name)
                ends += [name] if name in nodes else difflib.get_close_matches(name, nodes, n=1)
        if len(set(ends)) == 2:
            self._pairs.append((ends[0], ends[1]))
        else:
            self._maybe_supplied.update(ends)

    def _add(self, error: CaseError) -> None:
        self._errors.append(error)
        if len(self._errors) > MOST_FAULTS:
            raise all_of(self._errors) from None

    def raise_any(self, nodes: Mapping[str, Junction], elements: Mapping[str, Element]) -> None:
        """If there are faults, raises them together with the islands."""
        if not self._errors:
            return
        if all(node.initial_pressure is None for node in nodes.values()):
            nodes = {**nodes, **{name: _supply(name) for name in self._maybe_supplied}}
            pairs = self._pairs + [(x.a, x.b) for x in elements.values()]
            self._errors += islands(self._reader, nodes, pairs)
        raise all_of(self._errors)


def _supply(name: str) -> Junction:
    return Junction(name, pressure=1.0)
