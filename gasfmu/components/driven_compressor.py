"""A compressor with a drive, which may burn some of the gas."""

from dataclasses import dataclass
from enum import IntEnum
from typing import ClassVar

from ..physics.algebra import Expr, clamp, larger, select
from ..physics.machine import net_calorific_value
from .base import WORK, Formulas, Values
from .compressor import POWER, Compressor
from .variables import FLOW, MIX_HEAT, Variable, choice, output, parameter


class Drive(IntEnum):
    gas = 1
    electric = 2


USUAL_EFFICIENCY = {Drive.gas: 0.35, Drive.electric: 0.95}
"""That of a drive whose case gives neither its efficiency nor its fuel curve."""
FLAME_OUT = 1e4
"""In Pa: the fuel dwindles to nothing as the inlet falls from twice this pressure to it."""
LEAST_HEAT = 1e5
"""In J/kg: a gas counts as having at least this net calorific value."""
DRIVE_KEYS = (
    choice("drive", "What turns the shaft", Drive.gas),
    parameter(
        "drive_efficiency",
        "1",
        "Shaft power over fuel_power",
        USUAL_EFFICIENCY[Drive.gas],
        min=0.01,
        max=1,
    ),
)
FUEL_POWER = output("fuel_power", "W", "Net heat of the drive's fuel, or its electric power")
FUEL = output("fuel", FLOW, "Standard volume flow that the drive draws at a and burns")


@dataclass(frozen=True)
class DrivenCompressor(Compressor):
    """A Compressor with a drive: pressures in, flow and fuel out.

        fuel_power = power / drive_efficiency,   fuel = fuel_power / (ρn · net calorific value)

    A gas drive draws its fuel at a. An electric one draws none.
    """

    settings: ClassVar[tuple[Variable, ...]] = (*Compressor.settings, *DRIVE_KEYS)
    readings: ClassVar[tuple[Variable, ...]] = (POWER, FUEL_POWER, FUEL, WORK)
    offtake = FUEL
    is_rare = True

    @property
    def mix_inputs(self) -> tuple[Variable, ...]:
        return (*super().mix_inputs, *[MIX_HEAT] * self.mixed)

    def _burning(self, v: Values, fuel_power: Expr) -> Formulas:
        gas, own = v.gas, v.gas.base
        gross = own.calorific_value * own.rho_n * v.get(MIX_HEAT.name, 1.0) / gas.rho_n
        net = larger(net_calorific_value(gross, gas.specific_gas_constant), LEAST_HEAT)
        fuel = fuel_power / (net * gas.rho_n) * clamp(v.pa / FLAME_OUT - 1, 0.0, 1.0)
        return {FUEL_POWER.name: fuel_power, FUEL.name: select(v.drive == Drive.gas, fuel, 0.0)}

    def read(self, v: Values, q: Expr) -> Formulas:
        found = super().read(v, q)
        return found | self._burning(v, found[POWER.name] / v.drive_efficiency)
