"""The components' equations in the form that a Newton solve of the whole network needs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ..components import FITTINGS, Branch, Component, Node
from ..components.base import Values
from ..components.device import UNLIMITED, Device, DeviceMode
from ..components.symbolic import column, function, hoist, symbols
from ..components.variables import GAS, PRESSURE
from ..mesh.slices import LANES as LANES
from ..physics.friction import Friction
from ..physics.storage import Model

CONFLICT = 1.0
"""Pressures that differ by more pascals than this contradict each other."""
MOST_CONSTANTS = 512
"""The solver has room for this many parameters of a law, and as many constants."""
MOST_POINT = 48
"""It has room for this many inputs of a law."""
MOST_RESULTS = 512
"""It has room for this many results of a law."""
BRANCH_POINT = ("pa", "pb", "guess", "old", "tau")
"""What a branch's law is evaluated at. Its set-points follow."""

Fixed = tuple[tuple[str, float], ...]
"""Parameters that are the same in all instances of a law, and that it is specialised for."""

_NO_SERIES: Fixed = tuple(
    (row.name, 0.0) for row in GAS if row.name.startswith(("gas.z_", "gas.viscosity_"))
)
_LEVEL: Fixed = (("height_a", 0.0), ("height_b", 0.0))


class NodeTangent(NamedTuple):
    """A node's level and its own capacity at a pressure, each with its slope."""

    level: Any
    slope: Any
    capacity: Any
    capacity_slope: Any


class BranchTangent(NamedTuple):
    """The flow after an implicit step, the capacity and the offtake, each with its slopes. A law
    leaves out the last terms where they are zero."""

    flow: Any
    slope_a: Any
    slope_b: Any
    capacity: Any
    capacity_slope_a: Any
    capacity_slope_b: Any
    offtake: Any
    offtake_slope_a: Any
    offtake_slope_b: Any
    offtake_slope_q: Any


class Inspection(NamedTuple):
    """What a branch says of itself at some pressures and a flow, beyond its equation."""

    mode: Any = DeviceMode.open
    capped: Any = False
    """Its `max_ratio` keeps it from its set-point."""
    joins: Any = False
    """It is a plain connection, whose ends differ in pressure only by the weight of its gas."""
    holds: Any = 0.0
    """The outlet pressure that it tries to hold, or 0."""
    pushes: Any = False
    """Nothing but its own tiny resistance limits its flow under a real pressure."""
    idle_a: Any = 0.0
    idle_b: Any = 0.0
    """See `Device.idle_pressures`."""
    weight: Any = 0.0
    """That of its gas, by which the pressure at a exceeds that at b at rest."""
    lifts: Any = False
    """It `pushes` even if its ends are at rest with each other."""
    given_flow: Any = 0.0
    """The flow of a fitting, with which it starts from given pressures."""


class Law(NamedTuple):
    """`constants(parameters, start)` runs once for each instance, with the pressures at its ends at
    the start. `tangent(constants, point)` runs in each round of Newton's method.

    A branch has a `BRANCH_POINT` and a `BranchTangent`. A node's point is its pressure and any
    inputs for its mix, and it has a `NodeTangent`. `inspection(constants, point)` gives an
    `Inspection` and then the readings.
    """

    parameters: tuple[str, ...]
    constants: ca.Function
    tangent: ca.Function
    inspection: ca.Function | None
    varying_capacity: bool
    """Whether its capacity depends on the pressures."""


def specialisations(component: Component) -> list[Fixed]:
    """Pipes and nodes are many, so their laws come in versions that leave out what a case does not
    use: the other model variants, the other friction laws, and the series of the gas. A device's
    law has a version without the weight."""
    if isinstance(component, Device):
        return [()] if component.is_rare else [(), _LEVEL]
    names = {row.name for row in component.variables}
    if "variant" not in names:
        return [()]
    options: list[list[Fixed]] = [[(("variant", float(x)),) for x in Model], [(), _NO_SERIES]]
    if "friction" in names:
        options.append([(), *((("friction", float(x)),) for x in (Friction.hofer, Friction.fixed))])
    return [sum(chosen, ()) for chosen in product(*options)]


def specialisation_for(known: Sequence[Fixed], values: Mapping[str, Any]) -> Fixed:
    """Of those `known`, the one that leaves out most for instances with these parameters."""
    holding = {item for item in set().union(*known) if np.all(values.get(item[0]) == item[1])}
    return max((fixed for fixed in known if holding.issuperset(fixed)), key=len)


def tangent_law(component: Component, fixed: Fixed) -> Law:
    v = symbols(component, dict(fixed))
    if isinstance(component, Node):
        level, slope, capacity = component.tangent(v, v.p)
        rise = ca.gradient(capacity, v.p)
        point = [v.p, *(v[row.name] for row in component.mix_inputs)]
        tangent = [level, slope, capacity, *[rise] * (not rise.is_zero())]
        return law_of(component, v, point, tangent, varying_capacity=not rise.is_zero())
    assert isinstance(component, Branch)
    guess, tau = ca.SX.sym("guess"), ca.SX.sym("tau")
    known = {"pa": v.pa, "pb": v.pb, "guess": guess, "old": v.q, "tau": tau}
    point = [*(known[name] for name in BRANCH_POINT), *(v[row.name] for row in component.signals)]
    capacity = ca.SX(component.capacity(v))
    rises = [ca.gradient(capacity, p) for p in (v.pa, v.pb)]
    varies = not column(rises).is_zero()
    tangent = [*component.tangent(v, guess, tau), capacity]
    tangent += rises if varies or component.offtake else []
    tangent += component.offtake_tangent(v, guess) if component.offtake else []
    return law_of(component, v, point, tangent, _inspection(component, v, guess), varies)


def law_of(
    component: Component,
    v: Values,
    point: Sequence[Any],
    tangent: Sequence[Any],
    inspection: Sequence[Any] = (),
    varying_capacity: bool = False,
) -> Law:
    """Moves all that depends on the parameters and the start alone into the law's constants."""
    rows = [x for x in component.variables if x.role in ("parameter", "frozen")]
    names = [row.name for row in rows if v[row.name].is_symbolic()]
    columns = [column(tangent), column(inspection)]
    results, constants, meanings = hoist(columns, column(v[name] for name in names))

    start = ca.SX.sym("start", 2)
    frozen = {"p_start": start[0]} if isinstance(component, Node) else {}
    if any(row.role == "frozen" for row in rows):
        unset = {"pa": start[0], "pb": start[1], "p_mean_start": 0.0}
        unset |= {"pa_start": 0.0, "pb_start": 0.0}
        started = component.start(Values(v | unset))
        frozen = {row.name: started[row.name] for row in rows if row.role == "frozen"}
    meanings = ca.substitute(meanings, column(v[name] for name in frozen), column(frozen.values()))
    used = {x.name() for x in ca.symvar(meanings)}
    parameters = tuple(name for name in names if name in used)
    given = {"k": constants, "point": column(point)}
    return Law(
        parameters,
        function(
            "constants", {"parameters": column(map(v.get, parameters)), "start": start}, meanings
        ),
        function("tangent", given, results[0]),
        function("inspection", given, results[1]) if inspection else None,
        varying_capacity,
    )


@cache
def density_functions() -> tuple[ca.Function, ca.Function]:
    """`gas_constants(parameters)` for the parameters in `GAS`, and `gas_density(constants, p)`."""
    v, p = Values((row.name, ca.SX.sym(row.name)) for row in GAS), ca.SX.sym("p")
    parameters = column(v.values())
    (density,), constants, meanings = hoist([column([v.gas.density(p)])], parameters)
    return (
        function("gas_constants", {"parameters": parameters}, meanings),
        function("gas_density", {"k": constants, "point": p}, density),
    )


def _pushes(device: Device, v: Values) -> Any:
    drive, _, highest = device.limits(v)
    return ca.logic_and(drive > 1e3 * CONFLICT, highest > 1e-3 * UNLIMITED)


def _inspection(branch: Branch, v: Values, q: ca.SX) -> list[Any]:
    """It is empty for a branch that has nothing to say."""
    read = branch.read(v, q)
    readings = [read[row.name] for row in branch.readings]
    given = branch.flow(v) if replace(branch, mixed=False) in FITTINGS else 0.0
    if not isinstance(branch, Device):
        found = (
            Inspection(branch.mode(v, q), given_flow=given) if branch.has_modes else Inspection()
        )
        return [*found, *readings] if readings or branch.has_modes else []
    nudge = {"pa": ca.SX(PRESSURE + 1), "pb": ca.SX(PRESSURE)}
    nudged, lowest, _ = branch.limits(Values(v | dict(_LEVEL) | nudge))
    found = Inspection(
        branch.mode(v, q),
        branch.capped(v, q),
        ca.logic_and(nudged == 1, lowest == -UNLIMITED),
        branch.holds(v),
        _pushes(branch, v),
        *branch.idle_pressures(v),
        v.pa - v.inlet,
        _pushes(branch, Values(v | dict(_LEVEL) | {"pb": v.pa})),
        given,
    )
    return [*found, *readings]
