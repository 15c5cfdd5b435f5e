"""The components that carry the tracked gases beside the pipes and nodes, in other tools.

A host's solver needs differential equations, so a pipe's gas is in cells here and not in plugs.
Each is built for the gases of one case. No output but a Mixer's flows depends on an input at the
same instant, so they add no algebraic loop.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..physics.algebra import Expr, clamp, larger, select, smaller
from ..physics.blending import Basis, Blending
from ..physics.storage import Model
from .base import Balance, Component, Formulas, Values
from .node import flow_inputs
from .variables import (
    CALORIFIC,
    FLOW,
    GAS,
    LOWEST_PRESSURE,
    MIX,
    PRESSURE,
    VARIANT,
    Role,
    Variable,
    choice,
    input_,
    output,
    parameter,
)

_SHARED = (
    parameter("p_start", "Pa", "Initial pressure", PRESSURE, min=LOWEST_PRESSURE),
    parameter("lag", "s", "Time in which it follows its inputs", 1, min=1e-3),
    VARIANT,
    *GAS,
    Variable("local", "p_seen", "Pa", "Pressure for which the mix is worked out"),
)


CELLS_IN_REACH, FEWEST_CELLS = 64, 4
"""At least this many cells cover the longest pipe, or half of all pipes if that is more."""


def cells_for(length: float, pipes: Sequence[float]) -> int:
    """Of a segment, among `pipes` of these lengths. They are a power of two, so that few different
    FMUs serve all segments."""
    wanted = max(CELLS_IN_REACH * length / max(*pipes, sum(pipes) / 2), FEWEST_CELLS)
    return int(2 ** math.ceil(math.log2(wanted) - 1e-9))


def superbee(behind: Expr, ahead: Expr) -> Expr:
    """The steepest slope in a cell that makes no new extreme, from the differences beside it."""
    sign = select(behind < 0, -1.0, 1.0)
    a, b = sign * behind, larger(sign * ahead, 0.0)
    return sign * larger(smaller(2 * a, b), smaller(a, 2 * b))


@dataclass(frozen=True)
class _Carrier(Component):
    blending: Blending = field(kw_only=True)

    def names(self, stem: str) -> list[str]:
        """Of an array with an entry for each gas."""
        return [f"{stem}[{g}]" for g in range(1, self.blending.gases + 1)]

    def _array(self, role: Role, stem: str, description: str) -> list[Variable]:
        return [Variable(role, name, "1", description) for name in self.names(stem)]

    def _get(self, v: Values, stem: str) -> list[Expr]:
        return [v[name] for name in self.names(stem)]

    def _put(self, stem: str, values: Sequence[Expr]) -> Formulas:
        return dict(zip(self.names(stem), values, strict=True))

    def _stored_mix(self, v: Values, shares: Sequence[Expr]) -> Sequence[Expr]:
        frozen = v.variant == Model.phs
        return self.blending.mix(shares, select(frozen, v.p_start, v.p_seen), frozen)

    def _content(self, v: Values, shares: Sequence[Expr]) -> Expr:
        """The standard volume in its own `volume`."""
        own, (ratio, slope, *_) = v.gas.base, self.blending.mix(shares, v.p_seen)
        return v.volume * own.density(v.p_seen) / own.rho_n / (ratio + slope * v.p_seen)


def _mix_outputs(count: int) -> list[Variable]:
    return [output(row.name, row.unit, row.description) for row in MIX[:count]]


@dataclass(frozen=True)
class Cells(_Carrier):
    """The gas in one pipe segment, in cells that keep a front about four cells wide.

        d blend/dt = −q (blend at the face ahead − blend at the face behind) / amount in a cell

    A blend has each tracked gas's part of a standard volume. Connect `q` to the Pipe's flow, the
    outputs `mix.*` to its inputs, and each end to a Mixer.
    """

    cells: int = 32

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            input_("q", FLOW, "Standard volume flow from a to b"),
            *(input_(f"p{end}", "Pa", f"Pressure at end {end}", PRESSURE) for end in "ab"),
            *(x for end in "ab" for x in self._array("input", f"in_{end}", f"Blend at node {end}")),
            *(
                x
                for end in "ab"
                for x in self._array("output", f"out_{end}", f"Blend at end {end}")
            ),
            *(
                x
                for end in "ab"
                for x in self._array("output", f"held_{end}", "Blend in that half")
            ),
            *_mix_outputs(4),
            parameter("volume", "m3", "Volume of the segment", 1e3, min=1e-9),
            *self._array("parameter", "blend_start", "Initial blend"),
            *_SHARED,
            *(x for i in range(self.cells) for x in self._array("local", f"cell{i + 1}", "Blend")),
            Variable("local", "amount", "m3", "Stored gas as standard volume"),
        )

    def _mean(self, v: Values, cells: range) -> list[Expr]:
        rows = [self._get(v, f"cell{i + 1}") for i in cells]
        return [sum(column) / len(cells) for column in zip(*rows, strict=True)]

    def start(self, v: Values) -> Formulas:
        blend = self._get(v, "blend_start")
        cells = {
            k: x for i in range(self.cells) for k, x in self._put(f"cell{i + 1}", blend).items()
        }
        amount = self._content(Values(v | {"p_seen": v.p_start}), blend)
        return cells | {"p_seen": v.p_start, "amount": amount}

    def balances(self, v: Values) -> dict[str, Balance]:
        found = {}
        for g in range(1, self.blending.gases + 1):
            names = [f"cell{i + 1}[{g}]" for i in range(self.cells)]
            values = [v[name] for name in names]
            forward = cell_gains(v[f"in_a[{g}]"], values)
            backward = cell_gains(v[f"in_b[{g}]"], values[::-1])[::-1]
            for name, one, other in zip(names, forward, backward, strict=True):
                rate = select(v.q < 0, -v.q * other, v.q * one)
                found[name] = Balance(v.amount / self.cells, rate)
        content = self._content(v, self._mean(v, range(self.cells)))
        return found | {
            "p_seen": Balance(v.lag, (v.pa + v.pb) / 2 - v.p_seen),
            "amount": Balance(v.lag, content - v.amount),
        }

    def outputs(self, v: Values) -> Formulas:
        half, mix = self.cells // 2, self._stored_mix(v, self._mean(v, range(self.cells)))
        return {
            **self._put("out_a", self._get(v, "cell1")),
            **self._put("out_b", self._get(v, f"cell{self.cells}")),
            **self._put("held_a", self._mean(v, range(half))),
            **self._put("held_b", self._mean(v, range(half, self.cells))),
            **{row.name: x for row, x in zip(MIX[:4], mix, strict=False)},
        }


def cell_gains(entering: Expr, values: list[Expr]) -> list[Expr]:
    """For each cell along the flow, the value at the face behind it less that at the face ahead."""
    row = [entering, *values]
    inner = (
        x + superbee(x - behind, ahead - x) / 2
        for behind, x, ahead in zip(row, row[1:], row[2:], strict=False)
    )
    faces = [entering, *inner, values[-1]]
    return [behind - ahead for behind, ahead in pairwise(faces)]


@dataclass(frozen=True)
class Mixer(_Carrier):
    """The gas at a node or a supply, where all that arrives mixes.

        (own content + lag · inflow) d blend/dt = Σ inflow (its blend − blend)

    A blend has each tracked gas's part of a standard volume. Give each port the flow that the Node
    has there, and the outputs of the Cells at that end or, for a device, the `blend` of the Mixer
    beyond it. Connect `store.*` to the Node's inputs `mix.*`, `flow` to its injection, and `mix.*`
    to the devices downstream.
    """

    size: int = 8

    @property
    def _ports(self) -> range:
        return range(1, self.size + 1)

    @property
    def variables(self) -> tuple[Variable, ...]:
        ports = self._ports
        return (
            input_("p", "Pa", "Absolute pressure", PRESSURE),
            input_("load", FLOW, "The demand with a minus sign, as a volume of gas.*"),
            input_("injection", FLOW, "The injection, as a volume of gas.*"),
            input_("held_back", FLOW, "The flow q of the node's Curtailment, if it has one"),
            *self._array("input", "feed", "Mole fraction in what enters from outside"),
            *flow_inputs(self.size),
            *(x for i in ports for x in self._array("input", f"in{i}", "Blend that arrives")),
            *(
                x
                for i in ports
                for x in self._array("input", f"held{i}", "Blend in the pipe's half")
            ),
            *self._array("output", "blend", "Part of a standard volume"),
            *self._array("output", "share", "Mole fraction"),
            output("calorific_value", CALORIFIC, "Gross calorific value per standard volume"),
            output("wobbe", CALORIFIC, "Gross Wobbe index"),
            output("flow", FLOW, "Injection less demand, as a volume of the gas at hand"),
            output("demanded", FLOW, "The demand, as a volume of the gas at hand"),
            output("offered", FLOW, "The injection, as a volume of the gas at hand"),
            *(output(x.name.replace("mix", "store"), x.unit, "For the Node") for x in MIX[:2]),
            *_mix_outputs(len(MIX)),
            parameter("volume", "m3", "Volume besides that of the pipes", 0, min=0),
            *(parameter(f"half{i}", "m3", "Half the volume of the pipe there", 0) for i in ports),
            parameter("is_supply", "", "It feeds whatever its ports take", 0, kind="boolean"),
            choice("load_basis", "What the load keeps", Basis.volume),
            choice("injection_basis", "What the injection keeps", Basis.volume),
            *self._array("parameter", "blend_start", "Initial blend"),
            *self._array("parameter", "stored_start", "Initial blend of the stored gas"),
            *_SHARED,
            *self._array("local", "stored", "Blend of the stored gas, with the pipes' halves"),
        )

    def _outside(self, v: Values) -> list[Expr]:
        """What enters as the load and as the injection, in volumes of the gas at hand."""
        feed, flows = self.blending.shares(self._get(v, "feed")), []
        for name in ("load", "injection"):
            pairs = zip(feed, self._get(v, "blend"), strict=True)
            shares = [select(v[name] > 0, fed, own) for fed, own in pairs]
            flows.append(v[name] * self.blending.gain(shares, v[f"{name}_basis"]))
        return flows

    def start(self, v: Values) -> Formulas:
        blend, stored = (self._put(x, self._get(v, f"{x}_start")) for x in ("blend", "stored"))
        return blend | stored | {"p_seen": v.p_start}

    def balances(self, v: Values) -> dict[str, Balance]:
        flows = [v[f"q{i}"] for i in self._ports]
        fed = sum(larger(x, 0.0) for x in self._outside(v))
        fed = larger(fed - larger(v.held_back, 0.0), 0.0)
        inflows = [
            select(v.is_supply, larger(-sum(flows), 0.0), fed),
            *(larger(x, 0.0) for x in flows),
        ]
        blends = [self.blending.shares(self._get(v, "feed"))]
        blends += [self._get(v, f"in{i}") for i in self._ports]
        weight = self._content(v, self._get(v, "blend")) + v.lag * (sum(inflows) + 1e-6)
        found = {}
        for g, name in enumerate(self.names("blend")):
            gains = (q * (blend[g] - v[name]) for q, blend in zip(inflows, blends, strict=True))
            found[name] = Balance(weight, sum(gains))
        # The blend of the stored gas lags too, so that the Node's pressure depends on no input.
        room = v.volume + sum(v[f"half{i}"] for i in self._ports) + 1e-30
        for g, name in enumerate(self.names("stored")):
            held = sum(v[f"half{i}"] * self._get(v, f"held{i}")[g] for i in self._ports)
            found[name] = Balance(
                v.lag, (held + v.volume * self._get(v, "blend")[g]) / room - v[name]
            )
        return found | {"p_seen": Balance(v.lag, v.p - v.p_seen)}

    def outputs(self, v: Values) -> Formulas:
        blend = [clamp(x, 0.0, 1.0) for x in self._get(v, "blend")]
        *shares, heat, wobbe = self.blending.qualities(blend)
        ratio, slope, *_ = self._stored_mix(v, self._get(v, "stored"))
        load, injection = self._outside(v)
        return {
            **self._put("share", shares),
            **{"calorific_value": heat, "wobbe": wobbe, "flow": load + injection},
            **{"demanded": -load, "offered": injection},
            **{"store.swell": ratio, "store.swell_slope": slope},
            **{x.name: y for x, y in zip(MIX, self.blending.mix(blend, v.p_seen), strict=False)},
        }
