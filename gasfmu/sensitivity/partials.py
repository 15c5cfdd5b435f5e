"""The slopes of the components' laws at a solved stage."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import casadi as ca

from ..cache import cached_value
from ..components import Branch, Component, Node
from ..components.base import Values
from ..components.symbolic import column, function, hoist, symbols
from ..solver.laws import Law, Part, fixed_choices, free_parameters

STAGE_POINT = ("pa", "pb", "q", "tau")
"""Where the slopes of a branch are taken. Its set-points follow. A node's point is its pressure."""


class BranchPartials(NamedTuple):
    """How the flow that solves a branch's law moves with its pressures and with its old flow, and
    the same for its capacity and its reading."""

    slope_a: Any
    slope_b: Any
    slope_old: Any
    capacity: Any
    capacity_slope_a: Any
    capacity_slope_b: Any
    reading_slope_a: Any
    reading_slope_b: Any
    reading_slope_q: Any


class Effect(NamedTuple):
    """How much a unit of one set-point or parameter moves these three."""

    flow: Any
    capacity: Any
    reading: Any


def partials_law(part: Part, varied: Sequence[str]) -> Law:
    """In place of a tangent it gives the `BranchPartials`, or a node's `NodeTangent`, and then an
    `Effect` for each set-point and for each of the `varied` parameters."""
    return _kept_law(part.component, fixed_choices(part.component, part.parameters), tuple(varied))


@cache
def _kept_law(
    component: Component, fixed: tuple[tuple[str, float], ...], varied: tuple[str, ...]
) -> Law:
    key = f"partials {component!r} {fixed} {varied} {ca.__version__}"
    found: Law = cached_value(key, lambda: _law(component, dict(fixed), varied, key))
    return found


def _law(component: Component, fixed: dict[str, float], varied: Sequence[str], key: str) -> Law:
    v = symbols(component, fixed)
    chosen = [v[name] for name in varied]
    if isinstance(component, Branch):
        point, found = _of_branch(component, v, chosen)
    else:
        assert isinstance(component, Node)
        level, slope, capacity = component.tangent(v, v.p)
        point, found = [v.p], [level, slope, capacity, ca.gradient(capacity, v.p)]
        found += [x for own in chosen for x in Effect(0.0, ca.gradient(capacity, own), 0.0)]
    names = free_parameters(component, v)
    parameters = column(v[name] for name in names)
    (result,), constants, meanings = hoist([column(found)], parameters)
    return Law(
        names,
        function(f"{component.name}_constants", {"parameters": parameters}, meanings),
        function(f"{component.name}_partials", {"k": constants, "point": column(point)}, result),
        key=key,
    )


def _of_branch(branch: Branch, v: Values, chosen: list[ca.SX]) -> tuple[list[ca.SX], list[Any]]:
    """The stage solves  weight (q − old)/τ = rate.  There (q − old)/τ is rate/weight, so the old
    flow need not be on the tape."""
    tau, set_points = ca.SX.sym("tau"), [v[row.name] for row in branch.signals]
    weight, rate = map(ca.SX, branch.law(v, v.q))
    capacity, reading = ca.SX(branch.capacity(v)), ca.SX(branch.read(v, v.q))
    gain = 1 / (weight / tau - ca.gradient(rate, v.q))

    def effect(x: ca.SX) -> Effect:
        inertia = ca.gradient(weight, x) / weight * rate if ca.depends_on(weight, x) else 0.0
        flow = gain * (ca.gradient(rate, x) - inertia)
        return Effect(flow, ca.gradient(capacity, x), ca.gradient(reading, x))

    a, b = effect(v.pa), effect(v.pb)
    own = BranchPartials(
        *(a.flow, b.flow, gain * weight / tau),
        *(capacity, a.capacity, b.capacity),
        *(a.reading, b.reading, ca.gradient(reading, v.q)),
    )
    effects = [x for cause in (*set_points, *chosen) for x in effect(cause)]
    return [v.pa, v.pb, v.q, tau, *set_points], [*own, *effects]
