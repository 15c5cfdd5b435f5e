"""A case cut into segments and laid out as arrays."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from ..case.case import Case
from ..case.gases import quality_names
from ..case.parts import Element
from ..components import Branch, Component, Node, Pipe
from ..components.device import Device
from ..components.variables import Variable
from ..physics.pipe import mean_pressure
from ..physics.storage import Model
from ..values.profile import Array, Profile
from ..values.schema import FEED, NODE
from .resolution import Zones, zones_of
from .signals import Signals
from .slices import SIGNALS, STATE

BARE_VOLUME = 1.0
"""The volume in m³ of a node that has none and touches nothing that stores gas."""
PLUGS_FOR_PIPE = 128
"""The pipes share their plugs of gas as they need them. There are at least this many for each."""
PLUGS_FOR_FEW_PIPES = 2048
"""Each of the first `FEW_PIPES` brings this many."""
FEW_PIPES = 8
_NODE_SIGNALS = [name for name, size in SIGNALS.parts.items() if size == "nodes"]

Parameters = dict[str, Any]
"""For each name, one number for all instances or an array with one for each."""


@dataclass(frozen=True)
class Block:
    """The branches of one kind."""

    component: Branch
    rows: slice
    """Where they are among all branches."""
    parameters: Parameters
    inputs: dict[str, slice]
    """Where each of their set-points is among the signals."""

    @property
    def count(self) -> int:
        return int(self.rows.stop - self.rows.start)

    @property
    def has_weight(self) -> bool:
        """Whether they are devices, and the weight of the gas counts in any of them."""
        return isinstance(self.component, Device) and _slopes(self.parameters)


class Slot(NamedTuple):
    place: int
    """Where it is among the signals, or among the readings."""
    variable: Variable


def _slopes(parameters: Parameters) -> bool:
    return bool(np.any(parameters["height_a"] != parameters["height_b"]))


def _neutral_mix(kind: Component, count: int, entries: list[float | Profile]) -> dict[str, slice]:
    """Adds the signals by which the solver tells `count` instances their gas, and says where."""
    inputs = {}
    for row in kind.mix_inputs:
        inputs[row.name] = slice(len(entries), len(entries) + count)
        entries += [float(row.default)] * count
    return inputs


class Mesh:
    """Nodes and branches. The case's nodes come first, then those inside its pipes.

    `in_state` says where the pressures `p` and the flows `q` are in a state `x`. `in_signals` says
    where the nodes' `demand`, `injection` and `pressure` and the blocks' `set_points` are among
    the signals. With tracked gases, the set-points include the local mix and the feeds.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.node_names = list(case.nodes)
        self.branch_names: list[str] = []
        self.chains: dict[str, list[int]] = {}
        """The nodes along each element."""
        self.first_branch: dict[str, int] = {}
        index = {name: i for i, name in enumerate(case.nodes)}
        for element in case.elements.values():
            self._cut(element, index[element.a], index[element.b])
        self.n, self.m = len(self.node_names), len(self.branch_names)
        self.a = np.array([i for chain in self.chains.values() for i in chain[:-1]], int)
        self.b = np.array([i for chain in self.chains.values() for i in chain[1:]], int)

        nodes = list(case.nodes.values())
        self.supplies = np.array([i for i, x in enumerate(nodes) if x.pressure is not None], int)
        self.free = np.delete(np.arange(self.n), self.supplies)
        self.height = self.along_pipes([node.height for node in nodes])

        inner = [0.0] * (self.n - len(nodes))
        entries: list[float | Profile] = []
        for key in _NODE_SIGNALS:
            entries += [getattr(node, key) or 0.0 for node in nodes] + inner
        node_signals = len(entries)
        kinds = groupby(case.elements.values(), key=lambda element: element.component)
        self.blocks = [self._block(kind, list(members), entries) for kind, members in kinds]
        self.node = Node(mixed=bool(case.gases))
        self.node_inputs = _neutral_mix(self.node, self.n, entries)
        self.feeds = slice(len(entries), len(entries) + len(nodes) * len(case.gases))
        """Where the feeds are among the signals: those of all junctions, gas after gas."""
        entries += [node.feed.get(gas, 0.0) for gas in case.gases for node in nodes]
        self.signals = Signals(entries)
        self.readings = self._readings()
        """The branches' readings by their result columns, such as "c1.power"."""
        self.counts = {
            "nodes": self.n,
            "branches": self.m,
            "set_points": len(entries) - node_signals,
            "junctions": len(nodes),
            "elements": len(case.elements),
            "readings": len(self.readings),
        } | self._tracking_counts()
        """The sizes that `Slices` refer to. Junctions are the nodes that the case names."""
        self.in_state, self.in_signals = STATE.places(self.counts), SIGNALS.places(self.counts)
        self.size = STATE.size(self.counts)
        """The length of a state."""

        self.pipes = next((b for b in self.blocks if isinstance(b.component, Pipe)), None)
        self.volume = np.array([node.volume for node in nodes] + inner)
        bare = self.volume == 0
        for block in self.blocks:
            if block.component.stores_gas:
                bare[self.a[block.rows]] = bare[self.b[block.rows]] = False
        self.volume[bare] = BARE_VOLUME

    def _readings(self) -> dict[str, Slot]:
        """They lie block after block, and in a block reading after reading."""
        found: dict[str, Slot] = {}
        for block in self.blocks:
            first, rows = len(found), block.component.readings
            for i, name in enumerate(self.branch_names[block.rows] if rows else ()):
                for k, row in enumerate(rows):
                    found[f"{name}.{row.name}"] = Slot(first + k * block.count + i, row)
        return found

    def _tracking_counts(self) -> dict[str, int]:
        case = self.case
        gases, junctions, tracks = len(case.gases), len(case.nodes), bool(case.gases)
        pipes = sum(isinstance(x.component, Pipe) for x in case.elements.values())
        plugs = max(PLUGS_FOR_PIPE * pipes, PLUGS_FOR_FEW_PIPES * min(pipes, FEW_PIPES)) * tracks
        return {
            "gases": gases,
            "pipes": pipes,
            "plugs": plugs,
            "spare_plugs": plugs + 2 * pipes,
            "plug_shares": plugs * gases,
            "portions": (2 * pipes + junctions) * tracks,
            "tracked_pipes": pipes * tracks,
            "tracked_nodes": self.n * tracks,
            "tracked_branches": self.m * tracks,
            "tracked_junctions": junctions * tracks,
            "junction_shares": junctions * gases,
            "qualities": junctions * len(quality_names(case.gases)),
            "limits": sum(len(node.limits) for node in case.nodes.values()),
        }

    def _cut(self, element: Element, a: int, b: int) -> None:
        name, count, first = element.name, element.segments, len(self.node_names)
        self.first_branch[name] = len(self.branch_names)
        self.chains[name] = [a, *range(first, first + count - 1), b]
        self.node_names += [f"{name}[{i}|{i + 1}]" for i in range(1, count)]
        self.branch_names += [f"{name}[{i + 1}]" for i in range(count)] if count > 1 else [name]

    def _block(self, kind: Branch, members: list[Element], entries: list[float | Profile]) -> Block:
        counts = np.array([element.segments for element in members])
        first = self.first_branch[members[0].name]
        rows = slice(first, first + int(counts.sum()))
        parameters: Parameters = {}
        inputs = {}
        for row in kind.settings:
            given = [element.values.get(row.name, row.default) for element in members]
            if row.role == "input":
                inputs[row.name] = slice(len(entries), len(entries) + len(given))
                entries += given
            else:
                parameters[row.name] = np.repeat(np.array(given, float), counts)
        for curve in kind.curves:
            points = [curve.parameters(element.values.get(curve.name, ())) for element in members]
            parameters |= {name: np.array([x[name] for x in points], float) for name in points[0]}
        if isinstance(kind, Pipe):
            parameters["length"] /= np.repeat(counts, counts)
            parameters["height_a"] = self.height[self.a[rows]]
            parameters["height_b"] = self.height[self.b[rows]]
        tracks = bool(self.case.gases)
        if isinstance(kind, Device):
            # A level device lies at 0 m, which selects the law without the weight.
            a, b = self.height[self.a[rows]], self.height[self.b[rows]]
            weighs = (a != b) & bool(self.case.simulation.device_weight)
            parameters["height_a"], parameters["height_b"] = np.where(weighs, (a, b), 0.0)
            tracks &= kind.needs_gas or _slopes(parameters)
        if tracks and (mixed := replace(kind, mixed=True)).mix_inputs:
            kind, inputs = mixed, inputs | _neutral_mix(mixed, rows.stop - rows.start, entries)
        return Block(kind, rows, parameters, inputs)

    @cached_property
    def slots(self) -> dict[str, Slot]:
        """The signals that have an effect, by names such as "n2.demand"."""
        slots = {}
        for i, node in enumerate(self.case.nodes.values()):
            for key in _NODE_SIGNALS:
                if (key == "pressure") == (node.pressure is not None):
                    place = getattr(self.in_signals, key).start + i
                    slots[f"{node.name}.{key}"] = Slot(place, NODE[key])
            for k, gas in enumerate(self.case.gases):
                place = self.feeds.start + k * len(self.case.nodes) + i
                slots[f"{node.name}.feed.{gas}"] = Slot(place, FEED)
        for block in self.blocks:
            for i, name in enumerate(() if block is self.pipes else self.branch_names[block.rows]):
                idle = block.component.idle_inputs(self.case.elements[name].values)
                for row in block.component.settings:
                    if row.role == "input" and row.name not in idle:
                        place = block.inputs[row.name].start + i
                        slots[f"{name}.{row.key or row.name}"] = Slot(place, row)
        return slots

    @cached_property
    def labels(self) -> dict[str, int]:
        """Where in a state each pressure and flow is, by names such as "n2.p" and "line[3].q"."""
        names = [f"{x}.p" for x in self.node_names] + [f"{x}.q" for x in self.branch_names]
        return {name: i for i, name in enumerate(names)}

    @cached_property
    def zones(self) -> Zones:
        """With the zone of the nodes inside the pipes too."""
        zones, starts = zones_of(self.case), [chain[0] for chain in self.chains.values()]
        inner = np.repeat(starts, [len(chain) - 2 for chain in self.chains.values()]).astype(int)
        return zones._replace(of_nodes=np.r_[zones.of_nodes, zones.of_nodes[inner]])

    @cached_property
    def half_volumes(self) -> Array:
        """Half the volume of each branch, which belongs to the node at either end."""
        halves = np.zeros(self.m)
        if pipes := self.pipes:
            sizes = pipes.parameters
            halves[pipes.rows] = np.pi / 8 * sizes["diameter"] ** 2 * sizes["length"]
        return halves

    @property
    def starts_steady(self) -> bool:
        """Whether the case gives no initial values."""
        return all(node.initial_pressure is None for node in self.case.nodes.values())

    @cached_property
    def owners(self) -> list[Element]:
        """The element that each branch belongs to."""
        return [x for x in self.case.elements.values() for _ in range(x.segments)]

    def along_pipes(self, at_case_nodes: Any) -> Array:
        """Values at all nodes, linear along each pipe."""
        values = np.zeros(self.n)
        values[: len(self.case.nodes)] = at_case_nodes
        for chain in self.chains.values():
            if len(chain) > 2:
                values[chain] = np.linspace(values[chain[0]], values[chain[-1]], len(chain))
        return values

    def incidence(self) -> Any:
        """B: +1 where a branch leaves a node, −1 where it arrives."""
        from scipy.sparse import csr_array

        branches = np.tile(np.arange(self.m), 2)
        signs = np.repeat([1.0, -1.0], self.m)
        return csr_array((signs, (np.r_[self.a, self.b], branches)), shape=(self.n, self.m))

    def outflow(self, flow: Array) -> Array:
        """B q: what the branches take from each node."""
        return np.bincount(self.a, flow, self.n) - np.bincount(self.b, flow, self.n)

    def at_nodes(self, values: Array) -> Array:
        """For each node, the sum of a value over the branches that touch it."""
        return np.bincount(self.a, values, self.n) + np.bincount(self.b, values, self.n)

    def boundary(self, signals: Any) -> tuple[Any, Any]:
        """The net injection and the supply pressure of each node."""
        places = self.in_signals
        return signals[places.injection] - signals[places.demand], signals[places.pressure]

    def node_parameters(self, x: Array, model: Model) -> Parameters:
        """The parameters of the nodes for a start from the state `x`."""
        return self.shared_parameters(model) | {
            "volume": self.volume,
            "p_start": x[self.in_state.p],
        }

    def branch_parameters(self, block: Block, x: Array, model: Model) -> Parameters:
        """The parameters of a block, and its frozen values, for a start from the state `x`."""
        p_mean = mean_pressure(self.case.gas, x[self.a[block.rows]], x[self.b[block.rows]])
        flow = x[self.in_state.q][block.rows]
        start = {"q_start": flow, "p_mean_start": p_mean, "p_frozen": p_mean}
        for end, nodes in (("pa", self.a), ("pb", self.b)):
            start[f"{end}_start"] = start[f"{end}_frozen"] = x[nodes[block.rows]]
        known = {row.name for row in block.component.variables}
        every = self.shared_parameters(model) | start | block.parameters
        return {name: value for name, value in every.items() if name in known}

    def shared_parameters(self, model: Model) -> Parameters:
        gas = {f"gas.{name}": value for name, value in asdict(self.case.gas).items()}
        return gas | {"variant": float(model)}
