"""Turns all that a case has into junctions and elements, which are all that the solver knows.

- A storage is a junction with a volume, and a well from there to its node.
- A leak and a node's curtailment are elements with one end.
- A leak along a pipe is at a junction that cuts the pipe into *pieces*.
- A pipe that can be shut has a valve and a junction at each end.

The case's own nodes come first, and then its storages. Pipes come first among the elements.
"""

import math
from dataclasses import replace
from itertools import pairwise

from ..case.case import Case
from ..case.fittings import LeakSite
from ..case.names import with_fittings
from ..case.parts import Element, Junction
from ..components import BRANCHES, FITTINGS, VARIANTS, Curtailment, Pipe, Valve

SHORTEST_PIECE = 0.01
"""In metres: a leak keeps this far from the ends of its pipe and from other leaks."""


class Wiring:
    """What is added has a name that ends in angle brackets, such as "line<a>"."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self.junctions = {**case.nodes, **{name: x.cavern for name, x in case.storages.items()}}
        self.elements = with_fittings(case)
        self.pieces: dict[str, list[str]] = {}
        """For each pipe with leaks, its pieces from its start to its end."""
        self.holes: dict[str, list[LeakSite]] = {}
        """For each of those, the leaks between its pieces."""
        self.valves: dict[str, tuple[str, str]] = {}
        """For each pipe that can be shut, the valves at its start and at its end."""
        self.curtailments: dict[str, str] = {}
        """For each node that can be curtailed, the element that does so."""
        self.owners: dict[str, str] = {}
        """For each element and junction that is added, the pipe or the node that it belongs to."""
        self.places: dict[str, tuple[str, str, float]] = {}
        """For each junction along a pipe: the pipe's two nodes, and its share of the way."""

        for site in sorted(case.leaks.values(), key=lambda site: site.at):
            if site.pipe:
                self.holes.setdefault(site.pipe, []).append(site)
        targets = {x.target for rule in case.rules.values() for x in rule.actions}
        for name, pipe in case.elements.items():
            if isinstance(pipe.component, Pipe):
                if "open" in pipe.values or f"{name}.open" in targets:
                    self._add_valves(pipe)
                if name in self.holes:
                    self._cut(self.elements.pop(name))
        for node in case.nodes.values():
            if node.is_curtailed:
                self._add_curtailment(node)
        if self.owners or any(x.component in VARIANTS for x in case.elements.values()):
            kinds = dict.fromkeys([*BRANCHES, *(x.component for x in case.elements.values())])
            order = {kind: i for i, kind in enumerate([*kinds, *FITTINGS])}
            self.elements = dict(sorted(self.elements.items(), key=lambda x: order[x[1].component]))

    def _new_name(self, owner: str, label: object) -> str:
        name = f"{owner}<{label}>"
        while name in self.elements or name in self.junctions:
            name += "'"
        self.owners[name] = owner
        return name

    def _add_valves(self, pipe: Element) -> None:
        start, end = self.valves[pipe.name] = (
            self._new_name(pipe.name, "a"),
            self._new_name(pipe.name, "b"),
        )
        values = {key: x for key, x in pipe.values.items() if key in ("open", "initial_flow")}
        for name, share, ends in ((start, 0, (pipe.a, start)), (end, 1, (end, pipe.b))):
            self._add_junction(name, pipe.name, share)
            self.elements[name] = Element(name, Valve(), *ends, values)
        self.elements[pipe.name] = replace(pipe, a=start, b=end)

    def _add_junction(self, name: str, pipe: str, share: float) -> None:
        """It lies that `share` of the way along the pipe."""
        case = self._case
        a, b = case.nodes[case.elements[pipe].a], case.nodes[case.elements[pipe].b]
        height = b.height if share == 1 else a.height + share * (b.height - a.height)
        self.junctions[name], self.owners[name] = Junction(name, height=height), pipe
        self.places[name] = a.name, b.name, share

    def _cut(self, pipe: Element) -> None:
        sites, length = self.holes[pipe.name], pipe.values["length"]
        gap, places = min(SHORTEST_PIECE, length / (4 * len(sites))), [0.0]
        for left, site in zip(range(len(sites), 0, -1), sites, strict=True):
            places.append(min(max(site.at, places[-1] + gap), length - left * gap))
            self._add_junction(site.hole.name, pipe.name, places[-1] / length)
        ends = pairwise([pipe.a, *(site.hole.name for site in sites), pipe.b])
        self.pieces[pipe.name] = []
        for (a, b), (first, last) in zip(ends, pairwise([*places, length]), strict=True):
            name = self._new_name(pipe.name, len(self.pieces[pipe.name]) + 1)
            segments = max(math.ceil(pipe.segments * (last - first) / length - 1e-9), 1)
            values = {**pipe.values, "length": last - first}
            self.elements[name] = Element(name, pipe.component, a, b, values, segments)
            self.pieces[pipe.name].append(name)

    def _add_curtailment(self, node: Junction) -> None:
        name = self.curtailments[node.name] = self._new_name(node.name, "curtailment")
        limits = {"curtail_below": node.curtail_below, "curtail_above": node.curtail_above}
        values = {key: x for key, x in limits.items() if x is not None}
        self.elements[name] = Element(name, Curtailment(), node.name, node.name, values)

    def owner(self, name: str) -> str:
        """The name under which the case knows an element."""
        return name if name in self._case.leaks else self.owners.get(name, name)

    def along(self, pipe: str) -> list[Element]:
        """The pieces of a pipe, or any other element alone."""
        return [self.elements[name] for name in self.pieces.get(pipe, [pipe])]
