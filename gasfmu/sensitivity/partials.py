"""The slopes of the components' laws at a solved stage."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import casadi as ca

from ..components import Branch, Component, Node, Pipe
from ..components.base import Values
from ..components.symbolic import symbols
from ..solver.compiled_laws import LawLibrary, own_components
from ..solver.laws import BRANCH_POINT, Fixed, Law, NodeTangent, law_of, specialisations

SIGNALS_ONLY = ("signals_only", 1.0)
"""Marks the version of a law that leaves out the effects of its parameters."""


class BranchPartials(NamedTuple):
    """How the flow that solves a branch's law moves with its pressures and with its old flow, and
    the same for its capacity."""

    slope_a: Any
    slope_b: Any
    slope_old: Any
    capacity: Any
    capacity_slope_a: Any
    capacity_slope_b: Any


class ReadingPartials(NamedTuple):
    """How one reading moves with the pressures and the flow."""

    slope_a: Any
    slope_b: Any
    slope_q: Any


class Effect(NamedTuple):
    """How much a unit of one set-point or parameter moves these two. The same for each reading
    follows. A node has its level in place of the flow."""

    flow: Any
    capacity: Any


def causes(component: Component, by_parameters: bool) -> list[str]:
    """The set-points and, if asked for, the parameters that have a derivative."""
    if not isinstance(component, Branch):
        return [row.name for row in component.mix_inputs] + ["volume", "p_start"] * by_parameters
    names = [row.name for row in component.settings if row.role == "parameter" and not row.choices]
    names += [name for curve in component.curves for name in curve.names("y")]
    names += ["height_b"] * isinstance(component, Pipe)
    names += [row.name for row in component.variables if row.role == "frozen"]
    return [row.name for row in component.signals] + names * by_parameters


def first_effect(component: Component, cause: str) -> int:
    """Where the `Effect` of a cause is among the results of the component's law."""
    number = causes(component, by_parameters=True).index(cause)
    if not isinstance(component, Branch):
        return len(NodeTangent._fields) + number * len(Effect._fields)
    readings = len(component.readings)
    own = len(BranchPartials._fields) + readings * len(ReadingPartials._fields)
    return own + number * (len(Effect._fields) + readings)


def partials_law(component: Component, fixed: Fixed) -> Law:
    """In place of a tangent it gives a node's `NodeTangent`, or the `BranchPartials` and then the
    `ReadingPartials` of each reading. An `Effect` for each of the `causes` follows."""
    v = symbols(component, dict(fixed))
    chosen = [v[name] for name in causes(component, SIGNALS_ONLY not in fixed)]
    if isinstance(component, Branch):
        return law_of(component, v, *_of_branch(component, v, chosen))
    assert isinstance(component, Node)
    level, slope, capacity = component.tangent(v, v.p)
    effects = [ca.gradient(x, cause) for cause in chosen for x in Effect(level, capacity)]
    own = NodeTangent(level, slope, capacity, ca.gradient(capacity, v.p))
    return law_of(component, v, [v.p, *chosen[: len(component.mix_inputs)]], [*own, *effects])


def _of_branch(branch: Branch, v: Values, chosen: Sequence[ca.SX]) -> tuple[list[Any], list[Any]]:
    """The stage solves  weight (q − old)/τ = rate.  There (q − old)/τ is rate/weight, so the old
    flow need not be on the tape."""
    tau = ca.SX.sym("tau")
    weight, rate = map(ca.SX, branch.law(v, v.q))
    capacity, read = ca.SX(branch.capacity(v)), branch.read(v, v.q)
    readings = [ca.SX(read[row.name]) for row in branch.readings]
    gain = 1 / (weight / tau - ca.gradient(rate, v.q))

    def effect(x: ca.SX) -> Effect:
        inertia = ca.gradient(weight, x) / weight * rate if ca.depends_on(weight, x) else 0.0
        return Effect(gain * (ca.gradient(rate, x) - inertia), ca.gradient(capacity, x))

    a, b = effect(v.pa), effect(v.pb)
    found = [*BranchPartials(a.flow, b.flow, gain * weight / tau, capacity, a.capacity, b.capacity)]
    found += [ca.gradient(reading, x) for reading in readings for x in (v.pa, v.pb, v.q)]
    for cause in chosen:
        found += [*effect(cause), *(ca.gradient(reading, cause) for reading in readings)]
    known = {"pa": v.pa, "pb": v.pb, "guess": v.q, "old": ca.SX.sym("old"), "tau": tau}
    return [*map(known.get, BRANCH_POINT), *(v[row.name] for row in branch.signals)], found


def _versions(component: Component) -> list[Fixed]:
    """Pipes of one gas and one temperature are the usual case, and have the most versions."""
    versions = specialisations(component)
    if not isinstance(component, Pipe | Node):
        return versions
    if component.mixed:
        return [x for x in versions if len(x) == 1]
    return versions + [(*x, SIGNALS_ONLY) for x in versions if isinstance(component, Pipe)]


PARTIALS = LawLibrary(
    "partials", partials_law, own_components(), ("sensitivity/partials.py",), _versions
)
