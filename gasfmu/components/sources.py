"""Boundary conditions: a pressure or a flow that is constant, an input or a profile."""

import math
from dataclasses import dataclass
from enum import IntEnum

from ..physics.algebra import Expr, clamp, larger, select
from .base import Component, Formulas, Port, Values
from .node import flow_inputs
from .variables import (
    FLOW,
    LOWEST_PRESSURE,
    PRESSURE,
    Variable,
    choice,
    input_,
    output,
    parameter,
)

SPAN = {
    "span.begin": "Time of the last row that is not ahead",
    "span.end": "Time of the row after that",
    "span.first": "Value of the last row that is not ahead",
    "span.last": "Value of the row after that",
}
"""The two rows around the present time; beyond an end of the table, both are the row there. The
FMU's runtime looks them up, so that the equations stay small however long the table is."""
TABLE = ("points", "times[1]", "values[1]", "span.begin")
"""The number of rows, and where the times, the values and the span begin among the variables."""


class Signal(IntEnum):
    fixed = 1
    connected = 2
    table = 3


@dataclass(frozen=True)
class _Source(Component):
    rows: int = 32

    def _signal_variables(
        self, name: str, unit: str, default: float, low: float | None = None
    ) -> tuple[Variable, ...]:
        rows = range(1, self.rows + 1)
        return (
            choice("signal", "Where the value comes from", Signal.fixed),
            parameter(f"{name}_set", unit, "The fixed value", default, min=low),
            input_(f"{name}_in", unit, "The connected value", default, min=low),
            parameter("points", "", "Table rows in use", 1, min=1, max=self.rows, kind="integer"),
            parameter("stepwise", "", "Hold each row instead of interpolating", 0, kind="boolean"),
            *(parameter(f"times[{i}]", "s", f"Time of row {i}; times rise", 0) for i in rows),
            *(parameter(f"values[{i}]", unit, f"Value of row {i}", default, min=low) for i in rows),
            *(
                Variable("local", key, "s" if i < 2 else unit, SPAN[key])
                for i, key in enumerate(SPAN)
            ),
        )

    def _signal(self, v: Values, name: str) -> Expr:
        begin, end, first, last = (v[key] for key in SPAN)
        ramp = clamp((v.time - begin) / larger(end - begin, 1e-12), 0.0, 1.0)
        value = first + select(v.stepwise, 0.0, (last - first) * ramp)
        given = select(v.signal == Signal.connected, v[f"{name}_in"], v[f"{name}_set"])
        return select(v.signal == Signal.table, value, given)

    def next_event(self, v: Values) -> Expr:
        ahead = select(v["span.end"] > v.time, v["span.end"], math.inf)
        return select(v.signal == Signal.table, ahead, math.inf)


@dataclass(frozen=True)
class PressureSource(_Source):
    """A supply that holds a pressure, whatever flows.

    `signal` picks the parameter `p_set`, the input `p_in`, or the table, which is
    held beyond its ends. Connect pipe flows to `q1`, `q2`, ... to read the delivery at `q`.
    """

    size: int = 8

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            output("p", "Pa", "Absolute pressure", min=LOWEST_PRESSURE),
            output("q", FLOW, "Standard volume flow delivered to the network"),
            *flow_inputs(self.size),
            *self._signal_variables("p", "Pa", PRESSURE, LOWEST_PRESSURE),
        )

    @property
    def ports(self) -> dict[str, Port]:
        return {f"port{i}": Port("p", f"q{i}") for i in range(1, self.size + 1)}

    def outputs(self, v: Values) -> Formulas:
        delivered = -sum(v[port.flow] for port in self.ports.values())
        return {"p": self._signal(v, "p"), "q": delivered}


@dataclass(frozen=True)
class FlowSource(_Source):
    """A feed or, with negative values, a load that holds a flow, whatever the pressure.

    `signal` picks the parameter `q_set`, the input `q_in`, or the table, which is held
    beyond its ends. Connect `q` to a node's `injection`.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            output("q", FLOW, "Standard volume flow delivered to the network"),
            *self._signal_variables("q", FLOW, 0),
        )

    def outputs(self, v: Values) -> Formulas:
        return {"q": self._signal(v, "q")}
