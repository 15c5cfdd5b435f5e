"""What leaks and curtailments share: a flow that leaves one node."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from ..physics.algebra import Expr
from .base import Branch, Formulas, Port, Values
from .device import MODE
from .variables import FLOW, Variable, output

DRAWN = output("coupling.drawn", FLOW, "Flow that leaves the node, as the master has found it")
_FLOW = output("q", FLOW, "Standard volume flow that leaves the node")


@dataclass(frozen=True)
class Tap(Branch):
    """A branch with the one end `a`, from which it draws its flow `q`.

    In a mesh it leads from its node back to that node, and its flow is its offtake.
    """

    has_modes = True
    readings: ClassVar[tuple[Variable, ...]] = (DRAWN,)
    offtake = DRAWN

    @property
    def variables(self) -> tuple[Variable, ...]:
        rows = (row for row in super().variables if row.name not in ("pb", "qb"))
        return (*(_FLOW if row.name == "q" else row for row in rows), MODE)

    @property
    def ports(self) -> dict[str, Port]:
        return {"port_a": Port("pa", "qa")}

    @cached_property
    def has_inertia(self) -> bool:
        return False

    def read(self, v: Values, q: Expr) -> Formulas:
        return {DRAWN.name: q}

    def common_outputs(self, v: Values) -> Formulas:
        q, known = self.flow(v), self.known_flow(v)
        return {"q": q, "qa": -q, MODE.name: self.mode(v, known)} | self.read(v, known)
