"""A case with tracked gases as instances of the classes in GasPHS.Tracking."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from ...case.parts import Element, Junction
from ...components import Curtailment, Pipe, Well
from ...components.carriers import cells_for
from ...mesh.mesh import Mesh
from ...physics.blending import Blending
from . import syntax
from .circuit import Circuit, Declaration, Pin

_CLASSES = {"PiPipe": "Pipe", "PressureSource": "Supply"}
_UNKNOWN = ("init_a", "init_b", "store_a", "store_b", "check_start")
"""What only a PiPipe has."""


def gases_modifiers(blending: Blending) -> dict[str, str]:
    """Those of the record Tracking.Gases."""

    def table(rows: Any) -> str:
        return "{\n      " + ",\n      ".join(map(syntax.array, rows)) + "}"

    fields, terms = blending.constituents[0]._fields, blending.terms
    return {
        "count": str(blending.gases),
        "term_count": str(len(terms)),
        **dict(zip(fields, map(syntax.array, np.transpose(blending.constituents)), strict=True)),
        "limit": syntax.number(blending.limit),
        "terms": table(x[:3] for x in terms),
        "swell": table(x.volume_ratio for x in terms),
        "viscosity": table(x.viscosity for x in terms),
    }


class TrackedCircuit(Circuit):
    """It changes the plain circuit's instances, and gives each connection a port of its own."""

    totals = ("linepack",)

    def __init__(self, mesh: Mesh) -> None:
        super().__init__(mesh)
        pipes = (name for name, x in mesh.elements.items() if isinstance(x.component, Pipe))
        self._blends = dict(zip(mesh.junctions, self._origin.shares.T, strict=False))
        in_pipes = self._origin.shares.T[len(mesh.junctions) :]
        self._pipe_blends = dict(zip(pipes, in_pipes, strict=True))
        self._port_counts = Counter[str]()
        hubs = {pin: self._junction_names[name] for name, pin in self._pins.items()}
        portless = {f"{self._element_names[x]}.port" for x in mesh.wiring.curtailments.values()}
        self.connections = [
            (self._own_port(a, hubs), self._own_port(b, hubs))
            for a, b in self.connections
            if a.name not in portless
        ]
        self.instances = list(map(self._tracked, self.instances))

    def _own_port(self, pin: Pin, hubs: dict[Pin, str]) -> Pin:
        if pin in hubs:
            self._port_counts[hubs[pin]] += 1
            return pin._replace(name=f"{hubs[pin]}.ports[{self._port_counts[hubs[pin]]}]")
        is_vessel = any(x.role == "volume" and pin.name == f"{x.name}.port" for x in self.instances)
        return pin._replace(name=f"{pin.name}s[1]") if is_vessel else pin

    def _tracked(self, instance: Declaration) -> Declaration:
        kind, owner = instance.kind.partition(".")[2], instance.owner
        modifiers = {k: x for k, x in instance.modifiers.items() if k not in _UNKNOWN}
        modifiers["gases"] = "gases"
        for symbol in "pq":
            if f"{symbol}_in" in modifiers:
                del modifiers["signal"]
                modifiers |= {f"{symbol}_set": "0", "added": modifiers.pop(f"{symbol}_in")}
        assert isinstance(owner, Junction | Element)
        if isinstance(owner, Junction):
            modifiers |= self._at_node(instance, owner)
        elif isinstance(owner.component, Pipe):
            modifiers |= self._in_pipe(owner)
        elif isinstance(owner.component, Well):
            modifiers["blend_start"] = syntax.array(self._blends[owner.a])
        elif isinstance(owner.component, Curtailment):
            del modifiers["gases"]
            modifiers["p"] = f"{self._junction_names[owner.a]}.p"
            for role in self._loads[owner.a]:
                modifiers[role] = modifiers[role].removesuffix(".q") + ".wanted"
        return replace(instance, kind=f"Tracking.{_CLASSES.get(kind, kind)}", modifiers=modifiers)

    def _at_node(self, instance: Declaration, node: Junction) -> dict[str, str]:
        shares = (syntax.of_time(node.feed.get(gas, 0.0)) for gas in self.case.gases)
        feed = {"feed": "{" + ", ".join(shares) + "}"} if node.feed else {}
        if instance.role in ("demand", "injection"):
            if curtailment := self._mesh.wiring.curtailments.get(node.name):
                name = self._element_names[curtailment]
                feed |= {key: f"{name}.{key}" for key in ("load_share", "feed_share")}
            return feed | {"basis": syntax.member(node.bases[instance.role == "injection"])}
        count = 1 if instance.role else self._port_counts[instance.name]
        found = {"port_count": str(count), "blend_start": syntax.array(self._blends[node.name])}
        if node.pressure is not None:
            return found if instance.role else found | feed
        if ends := [x.rpartition(".") for x in self._capacities[node.name]]:
            found["attached_volume"] = " + ".join(f"{pipe}.end_volume" for pipe, _, _ in ends)
            found["held"] = " + ".join(f"{pipe}.held_{name[-1]}" for pipe, _, name in ends)
        return found

    def _in_pipe(self, pipe: Element) -> dict[str, str]:
        lengths = [x.values.get("length", 0.0) for x in self.case.elements.values()]
        return {
            "half_cells": str(cells_for(pipe.values["length"] / pipe.segments, lengths) // 2),
            "blend_start": syntax.array(self._pipe_blends[pipe.name]),
        }
