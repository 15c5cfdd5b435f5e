"""A whole pipe as a chain of π segments."""

from dataclasses import dataclass
from itertools import pairwise

import casadi as ca

from ..physics.algebra import Expr
from ..physics.pipe import Segment, mean_pressure
from ..physics.storage import Storage
from .base import Balance, Component, Formulas, Port, Values
from .pipe import GEOMETRY, HEIGHTS, Q_START, segment
from .variables import (
    FLOW,
    GAS,
    LOWEST_PRESSURE,
    PRESSURE,
    VARIANT,
    Variable,
    input_,
    output,
    parameter,
)


@dataclass(frozen=True)
class PiPipe(Component):
    """A pipe with its own storage: flows in, pressures out.

        C d level[i]/dt = qs[i−1] − qs[i]
        (ρn L/A) d qs[i]/dt = p[i] − p[i+1] − R qs[i] − d

    With one segment this is the third-order port-Hamiltonian pipe. Both inputs count flow
    into the pipe. The number of segments is fixed when the FMU is built.
    """

    segments: int = 1

    @property
    def variables(self) -> tuple[Variable, ...]:
        states = [Variable("local", "level[1]", "Pa", "Pressure, or p/Z(p), at end a")]
        for i in range(1, self.segments + 1):
            states += [
                Variable("local", f"qs[{i}]", FLOW, f"Standard volume flow in segment {i}"),
                Variable("local", f"level[{i + 1}]", "Pa", f"Level after segment {i}"),
            ]
        return (
            input_("qa", FLOW, "Standard volume flow into the pipe at end a"),
            input_("qb", FLOW, "Standard volume flow into the pipe at end b"),
            output("pa", "Pa", "Absolute pressure at end a", min=LOWEST_PRESSURE),
            output("pb", "Pa", "Absolute pressure at end b", min=LOWEST_PRESSURE),
            output("q", FLOW, "Standard volume flow from a to b at mid-pipe"),
            output("linepack", "m3", "Stored gas as standard volume", min=0),
            *GEOMETRY,
            *HEIGHTS,
            VARIANT,
            *GAS,
            parameter("pa_start", "Pa", "Initial pressure at a", PRESSURE, min=LOWEST_PRESSURE),
            parameter("pb_start", "Pa", "Initial pressure at b", PRESSURE, min=LOWEST_PRESSURE),
            Q_START,
            *sorted(states, key=lambda state: state.name[0]),
        )

    @property
    def ports(self) -> dict[str, Port]:
        return {"port_a": Port("pa", "qa"), "port_b": Port("pb", "qb")}

    def _start_pressures(self, v: Values) -> list[Expr]:
        """The steady profile of a level pipe, along which p² is linear."""
        a, b = (v.pa_start + v.gas.offset) ** 2, (v.pb_start + v.gas.offset) ** 2
        shares = [i / self.segments for i in range(self.segments + 1)]
        return [ca.sqrt(a + share * (b - a)) - v.gas.offset for share in shares]

    def _chain(self, v: Values) -> tuple[list[Segment], list[Expr], list[Expr]]:
        """The segments, and the pressure and the capacity at each of their ends."""
        parts = [
            segment(v, mean_pressure(v.gas, a, b), self.segments)
            for a, b in pairwise(self._start_pressures(v))
        ]
        storage = Storage(v.gas, v.variant)
        p = [storage.pressure(v[f"level[{i + 1}]"]) for i in range(self.segments + 1)]
        halves = [
            part.capacity(mean_pressure(v.gas, p[i], p[i + 1])) for i, part in enumerate(parts)
        ]
        return parts, p, [left + right for left, right in pairwise([0, *halves, 0])]

    def _flows(self, v: Values) -> list[Expr]:
        return [v[f"qs[{i + 1}]"] for i in range(self.segments)]

    def start(self, v: Values) -> Formulas:
        storage = Storage(v.gas, v.variant)
        pressures = enumerate(self._start_pressures(v), 1)
        levels = {f"level[{i}]": storage.level(p) for i, p in pressures}
        return levels | {f"qs[{i + 1}]": v.q_start for i in range(self.segments)}

    def balances(self, v: Values) -> dict[str, Balance]:
        parts, p, capacities = self._chain(v)
        q = [v.qa, *self._flows(v), -v.qb]
        balances = {"level[1]": Balance(capacities[0], q[0] - q[1])}
        for i, part in enumerate(parts, 1):
            balances[f"qs[{i}]"] = Balance(part.inductance, part.drive(p[i - 1], p[i], q[i]))
            balances[f"level[{i + 1}]"] = Balance(capacities[i], q[i] - q[i + 1])
        return balances

    def outputs(self, v: Values) -> Formulas:
        _, p, capacities = self._chain(v)
        q = self._flows(v)
        storage = Storage(v.gas, v.variant)
        return {
            "pa": p[0],
            "pb": p[-1],
            "q": (q[(self.segments - 1) // 2] + q[self.segments // 2]) / 2,
            "linepack": sum(
                storage.content(capacity, v[f"level[{i}]"])
                for i, capacity in enumerate(capacities, 1)
            ),
        }
