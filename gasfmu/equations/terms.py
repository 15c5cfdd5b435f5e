"""The terms of the components' equations, for all nodes and branches at once."""

from collections.abc import Callable
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ..components import Branch, Component, Node, Pipe
from ..components.base import Values
from ..components.device import Device
from ..components.pipe import segment
from ..components.symbolic import column, function, hoist, symbols
from ..components.variables import LOWEST_PRESSURE
from ..mesh.mesh import Block, Mesh, Parameters
from ..physics.pipe import mean_pressure
from ..physics.storage import Storage
from ..solver.laws import Law
from ..values.profile import Array
from .vector import Buffered, gather, sparse_constant

QUADRATURE_POINTS = 12


class NodeTerms(NamedTuple):
    """capacity · slope · dp/dt = net inflow"""

    capacity: Any
    slope: Any
    """Of the level against the pressure."""
    potential: Any
    """∫ p d level from zero pressure, which is p²/2 where the level is the pressure."""


class BranchTerms(NamedTuple):
    """weight · dq/dt = rate, which for a pipe is pa − pb − resistance · q − gravity."""

    weight: Any
    rate: Any
    damping: Any
    """−∂rate/∂q"""
    capacity: Any
    resistance: Any = 0.0
    gravity: Any = 0.0
    c2: Any = 0.0
    reading: Any = 0.0
    """A compressor's shaft power."""
    uphill: Any = 0.0
    """What a device drives against a slight rise of pressure, from the lowest inlet pressure."""


class Terms:
    """Expressions in the mesh's state `x` and its `signals`, frozen at the state `start`."""

    def __init__(self, mesh: Mesh, start: Array) -> None:
        self.mesh, self.start = mesh, start
        self.x = ca.MX.sym("x", mesh.size)
        self.signals = ca.MX.sym("signals", len(mesh.signals.constants))
        self.p, self.q = ca.vertsplit(self.x, [0, mesh.n, mesh.size])
        self.pipes = np.arange(mesh.m)[mesh.pipes.rows if mesh.pipes else slice(0)]
        self.devices = np.setdiff1d(np.arange(mesh.m), self.pipes)
        """The branches that are no pipes."""

        blocks = [[ca.MX(0, 1)] * len(BranchTerms._fields), *map(self._block, mesh.blocks)]
        self.branches = BranchTerms(*(ca.vertcat(*part) for part in zip(*blocks, strict=True)))
        parameters = mesh.node_parameters(start, mesh.case.simulation.model)
        own = NodeTerms(*_apply(Node(), _node_terms, parameters, {"p": self.p}, mesh.n))
        ends = ca.mtimes(sparse_constant(abs(mesh.incidence())), self.branches.capacity)
        self.nodes = own._replace(capacity=own.capacity + ends)

    def _block(self, block: Block) -> list[ca.MX]:
        mesh, rows = self.mesh, block.rows
        point = {"pa": gather(self.p, mesh.a[rows]), "pb": gather(self.p, mesh.b[rows])}
        point["q"] = self.q[rows]
        point |= {name: self.signals[slots] for name, slots in block.inputs.items()}
        parameters = mesh.branch_parameters(block, self.start, mesh.case.simulation.model)
        return _apply(block.component, _branch_terms, parameters, point, block.count)

    def evaluator(self, *expressions: ca.MX) -> Callable[[Array, Array], list[Array]]:
        """A function from a state and signals to the values of `expressions`."""
        outputs = {str(i): expression for i, expression in enumerate(expressions)}
        buffered = Buffered({"x": self.x, "signals": self.signals}, outputs)

        def evaluate(x: Array, signals: Array) -> list[Array]:
            return buffered.at(x=x, signals=signals)

        return evaluate


def _node_terms(node: Node, v: Values) -> NodeTerms:
    _, slope, capacity = node.tangent(v, v.p)
    roots, weights = np.polynomial.legendre.leggauss(QUADRATURE_POINTS)
    mean = sum(
        weight * share * ca.substitute(slope, v.p, share * v.p)
        for share, weight in zip(((roots + 1) / 2).tolist(), (weights / 2).tolist(), strict=True)
    )
    return NodeTerms(capacity, slope, mean * v.p**2)


def _branch_terms(branch: Branch, v: Values) -> BranchTerms:
    weight, rate = branch.law(v, v.q)
    terms = BranchTerms(weight, rate, -ca.gradient(rate, v.q), branch.capacity(v))
    if isinstance(branch, Device):
        rise = {"pa": LOWEST_PRESSURE, "pb": LOWEST_PRESSURE * (1 + 1e-12)}
        return terms._replace(reading=branch.read(v, v.q), uphill=branch.flow(Values(v | rise)))
    if not isinstance(branch, Pipe):
        return terms
    pipe, p_mean = segment(v, v.p_frozen), mean_pressure(v.gas, v.pa, v.pb)
    return terms._replace(
        resistance=pipe.resistance(v.q, p_mean),
        gravity=pipe.gravity(p_mean),
        c2=Storage(v.gas, v.variant).c2(p_mean, v.p_frozen),
    )


def _apply(
    component: Component,
    terms: Callable[[Any, Values], tuple[Any, ...]],
    parameters: Parameters,
    point: dict[str, ca.MX],
    count: int,
) -> list[ca.MX]:
    """The `terms` of `count` instances, each with its own parameters and its entry of `point`."""
    v = symbols(component, {"variant": parameters["variant"]} if "variant" in parameters else {})
    names = tuple(name for name in parameters if v[name].is_symbolic())
    given = column(v[name] for name in names)
    (result,), constants, meanings = hoist([column(terms(component, v))], given)
    law = Law(
        names,
        function("constants", {"parameters": given}, meanings),
        function("terms", {"k": constants, "point": column(v[name] for name in point)}, result),
    )
    return law.apply(parameters, count, list(point.values()))
