"""The variables through which members of a co-simulation meet, and their units."""

import math
from contextlib import suppress
from typing import Any, NamedTuple

from ..components.variables import FLOW, Variable
from ..network import units
from ..physics.atmosphere import air_pressure

_BASES = ("kg", "m", "s", "A", "K", "mol", "cd", "rad")
_NAMES = {
    "": "1",
    "kg*m-1*s-2": "Pa",
    "kg*m2*s-3": "W",
    "kg*m2*s-2": "J",
    "kg*m2*s-3*A-1": "V",
    "kg*s-1": "kg/s",
    "m3*s-1": FLOW,
}


class Scale(NamedTuple):
    """SI value = factor × own value + offset. An empty unit is one that was not declared."""

    unit: str = ""
    factor: float = 1.0
    offset: float = 0.0

    @property
    def is_gauge(self) -> bool:
        """Whether it is a pressure above the air at sea level, as `scale_of` reads barg."""
        return self.unit == "Pa" and math.isclose(self.offset, air_pressure(0))


class Endpoint(NamedTuple):
    """`variable` has the SI unit; `scale` leads there from the member's own."""

    variable: Variable
    scale: Scale
    address: int
    """A value reference, or a place among the columns or the signals."""
    type: str = ""
    """Its type in the FMU."""
    tunable: bool = False
    """A parameter that may change between steps."""
    gauge: bool = False
    """Its own unit counts from the pressure of the air, which is the offset of its `scale`."""

    def at(self, height: float) -> "Endpoint":
        """The same variable of an FMU that stands at `height`."""
        if not self.scale.is_gauge:
            return self
        return self._replace(scale=self.scale._replace(offset=air_pressure(height)), gauge=True)

    @property
    def continuous(self) -> bool:
        return self.variable.kind == "real"


def scale_of(name: str | None, definition: Any = None) -> Scale:
    """From a unit's name, or from the BaseUnit by which an FMU defines it.

    A unit that is neither known nor defined stays as it is, and matches only itself.
    """
    if not name:
        return Scale()
    if name.lower() in ("pu", "p.u.", "-"):
        return Scale("1")
    with suppress(ValueError):  # Base units cannot tell reactive power from active power.
        return Scale("var", *units.to_si(name, "var"))
    powers = {base: getattr(definition, base, 0) for base in _BASES}
    defined = None
    if definition and (any(powers.values()) or definition.factor != 1):
        defined = Scale(_spelled(powers), definition.factor, definition.offset)
    for si_unit in (FLOW, "Pa", "K"):  # Standard volumes, gauges and degrees are in the name.
        if not defined or (defined.unit == si_unit and not defined.offset):
            with suppress(ValueError):
                return Scale(si_unit, *units.to_si(name, si_unit))
    if defined:
        return defined
    with suppress(ValueError):
        factor, powers = units.in_base_units(name)
        if powers.keys() <= set(_BASES):
            return Scale(_spelled(powers), factor)
    return Scale(name)


def _spelled(powers: dict[str, int]) -> str:
    used = ((base, powers[base]) for base in _BASES if powers.get(base))
    text = "*".join(base if power == 1 else f"{base}{power}" for base, power in used)
    return _NAMES.get(text, text)
