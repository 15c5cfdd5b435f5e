"""The weight of the fluid between two heights."""

from .algebra import Expr, select
from .gas import Gas
from .pipe import GRAVITY


def column_weight(gas: Gas, rise: Expr, pa: Expr, pb: Expr) -> Expr:
    """d = g rise ρ, where 1/ρ is the mean of that of the fluid from `pa` to `pb`.

    At rest that makes ∫ dp/ρ = −g rise, which holds along any path, and to which the segments of a
    pipe converge. The density at one mean pressure would not do: in a loop of open valves, an
    error of 0.1 Pa drives several m³/s.
    """
    volume = (1 / gas.density(pa) + 4 / gas.density((pa + pb) / 2) + 1 / gas.density(pb)) / 6
    return select(rise != 0, GRAVITY * rise / volume, 0.0)
