"""The components' equations in the form that a whole-network Newton solve needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ..components import Branch, Component, Node
from ..components.base import Values
from ..components.device import UNLIMITED, Device, DeviceMode
from ..components.symbolic import column, function, hoist, symbols
from ..components.variables import GAS, PRESSURE
from ..equations.vector import constant, elementwise, gather
from ..mesh.mesh import Block, Mesh, Parameters
from ..physics.storage import Model
from ..values.profile import Array

CONFLICT = 1.0
"""Pressures that differ by more pascals than this contradict each other."""
BRANCH_POINT = ("pa", "pb", "guess", "old", "tau")
"""What a branch's law is evaluated at. Its set-points follow."""


class Inspection(NamedTuple):
    """What a branch says of itself at some pressures and a flow, beyond its equation."""

    reading: Any = 0.0
    mode: Any = DeviceMode.open
    capped: Any = False
    """Its `max_ratio` keeps it from its set-point."""
    joins: Any = False
    """It is a plain connection, which makes the pressures at its ends the same."""
    holds: Any = 0.0
    """The outlet pressure that it tries to hold, or 0."""
    pushes: Any = False
    """Nothing but its own tiny resistance limits its flow under a real pressure."""
    idle_a: Any = 0.0
    idle_b: Any = 0.0
    """See `Device.idle_pressures`."""


@dataclass(frozen=True)
class Law:
    """`constants(parameters)` runs once for each instance, `tangent(constants, point)` each round.

    A branch has a `BRANCH_POINT` and a `nodal.BranchTangent`. A node's point is its pressure
    and any inputs for its mix, and it has a `nodal.NodeTangent`.
    `inspection(constants, point)` gives an `Inspection`.
    """

    parameters: tuple[str, ...]
    constants: ca.Function
    tangent: ca.Function
    inspection: ca.Function | None = None
    varying_capacity: bool = False
    """Whether its capacity depends on the pressures."""
    key: str = ""
    """Tells it from the other laws of this release."""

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

    def apply(
        self, values: Mapping[str, Any], count: int, point: Sequence[ca.MX], inspect: bool = False
    ) -> list[ca.MX]:
        """The tangents or inspections of `count` instances, each at its own entry of `point`."""
        constants = [constant(x) for x in self.constant_table(values, count).T]
        return elementwise(self.inspection if inspect else self.tangent, [constants, point], count)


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
    signals = list(mesh.node_inputs.values())
    nodes = Part(mesh.node, law_for(mesh.node, values), values, 0, mesh.n, signals)
    return [nodes, *(block_part(mesh, block, x, model) for block in mesh.blocks)]


def block_part(mesh: Mesh, block: Block, x: Array, model: Model) -> Part:
    values = mesh.branch_parameters(block, x, model)
    law, signals = law_for(block.component, values), list(block.inputs.values())
    return Part(block.component, law, values, block.rows.start, block.count, signals)


def branch_point(mesh: Mesh, part: Part, given: Mapping[str, ca.MX]) -> list[ca.MX]:
    """The points of a block's branches, from the symbols of `nodal.unknowns`."""
    rows = np.arange(part.first, part.first + part.size)
    flows = mesh.in_state.q.start + rows
    point = {
        "pa": gather(given["x"], mesh.a[rows]),
        "pb": gather(given["x"], mesh.b[rows]),
        "guess": gather(given["x"], flows),
        "old": gather(given["old"], flows),
        "tau": given["tau"],
    }
    return [*(point[name] for name in BRANCH_POINT), *(given["signals"][x] for x in part.signals)]


def is_inspected(branch: Branch) -> bool:
    """Whether its `Inspection` can differ from the defaults."""
    return isinstance(branch, Device) or branch.reading is not None


def law_for(component: Component, values: Mapping[str, Any]) -> Law:
    """The law of `component`, for the instances in `values`."""
    return _kept_law(component, fixed_choices(component, values))


def fixed_choices(component: Component, values: Mapping[str, Any]) -> tuple[tuple[str, float], ...]:
    """What a law can leave out: the choices that all instances in `values` make alike, and the
    series that the gas lacks."""
    choices = {row.name: np.ravel(values[row.name]) for row in component.variables if row.choices}
    fixed = [(name, float(x[0])) for name, x in choices.items() if x.min() == x.max()]
    for prefix in ("gas.z_", "gas.viscosity_"):
        series = [row.name for row in component.variables if row.name.startswith(prefix)]
        if not any(np.any(values[name]) for name in series):
            fixed += [(name, 0.0) for name in series]
    return tuple(fixed)


@cache
def _kept_law(component: Component, fixed: tuple[tuple[str, float], ...]) -> Law:
    """Deriving a law takes longer than reading it, so gasfmu's own are cached."""
    if __package__ != "gasfmu.solver" or not type(component).__module__.startswith("gasfmu."):
        return _law(component, fixed)  # An FMU carries the solver without the cache.
    from ..cache import cached_value

    found: Law = cached_value(
        f"{component!r} {fixed} {ca.__version__}", lambda: _law(component, fixed)
    )
    return found


def _law(component: Component, fixed: tuple[tuple[str, float], ...]) -> Law:
    v = symbols(component, dict(fixed))
    inspection = Inspection()
    if isinstance(component, Branch):
        guess, tau = ca.SX.sym("guess"), ca.SX.sym("tau")
        set_points = [v[row.name] for row in component.signals]
        known = {"pa": v.pa, "pb": v.pb, "guess": guess, "old": v.q, "tau": tau}
        point = [*(known[name] for name in BRANCH_POINT), *set_points]
        capacity = ca.SX(component.capacity(v))
        slopes = [ca.gradient(capacity, p) for p in (v.pa, v.pb)]
        tangent = [*component.tangent(v, guess, tau), capacity, *slopes]
        inspection = _inspection(component, v, guess)
    else:
        assert isinstance(component, Node)
        point = [v.p, *(v[row.name] for row in component.mix_inputs)]
        level, slope, capacity = component.tangent(v, v.p)
        slopes = [ca.gradient(capacity, v.p)]
        tangent = [level, slope, capacity, *slopes]
    names = free_parameters(component, v)
    parameters = column(v[name] for name in names)
    results, constants, meanings = hoist([column(tangent), column(inspection)], parameters)
    given = {"k": constants, "point": column(point)}
    inspected = isinstance(component, Branch) and is_inspected(component)
    return Law(
        names,
        function(f"{component.name}_constants", {"parameters": parameters}, meanings),
        function(f"{component.name}_tangent", given, results[0]),
        function(f"{component.name}_inspection", given, results[1]) if inspected else None,
        not column(slopes).is_zero(),
        f"{type(component).__module__}.{component!r} {fixed} {ca.n_nodes(results[0])}",
    )


def free_parameters(component: Component, v: Values) -> tuple[str, ...]:
    """Those that are symbols in `v`, and so may differ between the instances of a law."""
    return tuple(
        row.name
        for row in component.variables
        if row.role in ("parameter", "frozen") and v[row.name].is_symbolic()
        if not row.name.startswith("coupling.")
    )


@cache
def density_law() -> Law:
    """In place of a tangent, it gives the density of the gas at a pressure."""
    v, p = Values((row.name, ca.SX.sym(row.name)) for row in GAS), ca.SX.sym("p")
    parameters = column(v.values())
    (density,), constants, meanings = hoist([column([v.gas.density(p)])], parameters)
    return Law(
        tuple(v),
        function("gas_constants", {"parameters": parameters}, meanings),
        function("gas_density", {"k": constants, "point": p}, density),
    )


def _inspection(branch: Branch, v: Values, q: ca.SX) -> Inspection:
    if not isinstance(branch, Device):
        return Inspection(branch.read(v, q))
    nudged, lowest, _ = branch.limits(
        Values(v | {"pa": ca.SX(PRESSURE + 1), "pb": ca.SX(PRESSURE)})
    )
    drive, _, highest = branch.limits(v)
    return Inspection(
        branch.read(v, q),
        branch.mode(v, q),
        branch.capped(v, q),
        ca.logic_and(nudged == 1, lowest == -UNLIMITED),
        branch.holds(v),
        ca.logic_and(drive > 1e3 * CONFLICT, highest > 1e-3 * UNLIMITED),
        *branch.idle_pressures(v),
    )
