"""The inductive-resistive part of a pipe."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..physics.algebra import Expr, select
from ..physics.friction import Friction
from ..physics.pipe import Segment, mean_pressure
from .base import Balance, Branch, Formulas, Values
from .variables import FLOW, GAS, VARIANT, Variable, choice, parameter

GEOMETRY = (
    parameter("length", "m", "Length", 10e3, min=1e-3, required=True),
    parameter("diameter", "m", "Inner diameter", 0.6, min=1e-3, required=True),
    parameter("roughness", "m", "Wall roughness", 1.2e-5, min=0),
    parameter("efficiency", "1", "Efficiency; its square divides the friction", 1, min=0.01, max=2),
    choice("friction", "Friction law", Friction.hofer),
    parameter("friction_factor", "1", "Darcy factor of the fixed friction law", 0.01, min=0),
)
HEIGHTS = (
    parameter("height_a", "m", "Height of end a", 0),
    parameter("height_b", "m", "Height of end b", 0),
)
Q_START = parameter("q_start", FLOW, "Initial flow from a to b", 0)


def segment(v: Values, p_mean_start: Expr, parts: int = 1) -> Segment:
    """One of `parts` equal segments of the pipe that `v` describes."""
    return Segment(
        gas=v.gas,
        model=v.variant,
        length=v.length / parts,
        diameter=v.diameter,
        roughness=v.roughness,
        efficiency=v.efficiency,
        friction=v.friction,
        friction_factor=v.friction_factor,
        rise=(v.height_b - v.height_a) / parts,
        p_mean_start=p_mean_start,
    )


@dataclass(frozen=True)
class Pipe(Branch):
    """The inertia and friction of a pipe segment: pressures in, flow out.

        (ρn L/A) dq/dt = pa − pb − R(q, pM) q − d

    It stores no gas. Put a Node at each end, and connect `qa` or `qb` to one of the node's
    flow inputs and `capacity` to the matching capacity input.
    """

    table = "pipes"
    settings = GEOMETRY
    extras = (
        *HEIGHTS,
        VARIANT,
        *GAS,
        Q_START,
        parameter(
            "p_mean_start", "Pa", "Mean pressure that phs freezes; 0 takes the inputs'", 0, min=0
        ),
        Variable("frozen", "p_frozen", "Pa", "Mean pressure that phs has frozen"),
    )

    @property
    def mix_inputs(self) -> tuple[Variable, ...]:
        return super().mix_inputs[:-1]

    def configure(self, given: Mapping[str, object]) -> dict[str, float]:
        fixed = "friction_factor" in given
        law = given.get("friction", Friction.fixed if fixed else Friction.hofer)
        if fixed != (law == Friction.fixed):
            raise ValueError('friction = "fixed" and a friction_factor go together; drop one')
        if not fixed and "roughness" not in given:
            raise ValueError('needs a roughness, such as "0.012 mm", or a friction_factor')
        return {"friction": Friction.fixed} if fixed else {}

    def start(self, v: Values) -> Formulas:
        from_inputs = mean_pressure(v.gas, v.pa, v.pb)
        return {"p_frozen": select(v.p_mean_start > 0, v.p_mean_start, from_inputs), "q": v.q_start}

    def law(self, v: Values, q: Expr) -> Balance:
        pipe = segment(v, v.p_frozen)
        return Balance(pipe.inductance, pipe.drive(v.pa, v.pb, q))

    def capacity(self, v: Values) -> Expr:
        return segment(v, v.p_frozen).capacity(mean_pressure(v.gas, v.pa, v.pb))

    def balances(self, v: Values) -> dict[str, Balance]:
        return {"q": self.law(v, v.q)}
