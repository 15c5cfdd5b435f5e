"""The components' equations in the form that a whole-network Newton solve needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ..components import Branch, Component, Node
from ..components.symbolic import column, function, hoist, symbols
from ..network.mesh import Mesh, Parameters
from ..network.profile import Array
from ..physics.storage import Model
from .vector import constant, elementwise


@dataclass(frozen=True)
class Law:
    """`constants(parameters)` runs once for each instance, `tangent(constants, point)` each round.

    A branch's point is (pa, pb, guess, old flow, tau, set-points...). Its tangent is the flow
    and the capacity, each followed by its slopes against pa and pb, and then its reading.
    A node's point is its pressure, and its tangent the level and its own capacity, each followed
    by its slope.
    """

    parameters: tuple[str, ...]
    constants: ca.Function
    tangent: ca.Function

    def parameter_table(self, values: Mapping[str, Any], count: int) -> Array:
        """One row for each instance."""
        columns = [np.broadcast_to(values[name], count) for name in self.parameters]
        return np.reshape(columns, (-1, count)).T

    def constant_table(self, values: Mapping[str, Any], count: int) -> Array:
        """One row for each instance."""
        parameters = np.ascontiguousarray(self.parameter_table(values, count), float)
        table = np.zeros((count, self.constants.nnz_out(0)))
        buffer, evaluate = self.constants.map(count).buffer()
        buffer.set_arg(0, parameters.ravel().data)
        buffer.set_res(0, table.ravel().data)
        evaluate()
        return table

    def apply(self, values: Mapping[str, Any], count: int, point: Sequence[ca.MX]) -> list[ca.MX]:
        """The tangents of `count` instances, each at its own entry of `point`."""
        constants = [constant(x) for x in self.constant_table(values, count).T]
        return elementwise(self.tangent, [constants, point], count)


class Part(NamedTuple):
    """The nodes, or one block of branches."""

    component: Component
    law: Law
    parameters: Parameters
    first: int
    size: int
    signals: list[slice]


def parts(mesh: Mesh, x: Array, model: Model) -> list[Part]:
    values = mesh.node_parameters(x, model)
    found = [Part(Node(), law_for(Node(), values), values, 0, mesh.n, [])]
    for block in mesh.blocks:
        values = mesh.branch_parameters(block, x, model)
        law, signals = law_for(block.component, values), list(block.inputs.values())
        found.append(Part(block.component, law, values, block.rows.start, block.count, signals))
    return found


def law_for(component: Component, values: Mapping[str, Any]) -> Law:
    """The law of `component`, without the choices that no instance in `values` makes."""
    choices = {row.name: np.unique(values[row.name]) for row in component.variables if row.choices}
    return _law(component, tuple((name, x[0]) for name, x in choices.items() if len(x) == 1))


@cache
def _law(component: Component, fixed: tuple[tuple[str, float], ...]) -> Law:
    v = symbols(component, dict(fixed))
    if isinstance(component, Branch):
        guess, tau = ca.SX.sym("guess"), ca.SX.sym("tau")
        set_points = [v[row.name] for row in component.settings if row.role == "input"]
        point = [v.pa, v.pb, guess, v.q, tau, *set_points]
        capacity = ca.SX(component.capacity(v))
        slopes = [ca.gradient(capacity, p) for p in (v.pa, v.pb)]
        tangent = [*component.tangent(v, guess, tau), capacity, *slopes, component.read(v, guess)]
    else:
        assert isinstance(component, Node)
        point = [v.p]
        level, slope, capacity = component.tangent(v, v.p)
        tangent = [level, slope, capacity, ca.gradient(capacity, v.p)]
    names = tuple(
        row.name
        for row in component.variables
        if row.role in ("parameter", "frozen") and v[row.name].is_symbolic()
        if not row.name.startswith("coupling.")
    )
    parameters = column(v[name] for name in names)
    (result,), constants, meanings = hoist([column(tangent)], parameters)
    return Law(
        names,
        function(f"{component.name}_constants", {"parameters": parameters}, meanings),
        function(f"{component.name}_tangent", {"k": constants, "point": column(point)}, result),
    )
