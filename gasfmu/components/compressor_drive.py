"""The electric drive of a compressor."""

from dataclasses import dataclass

import casadi as ca

from ..physics.algebra import larger
from .base import Formulas, Values
from .coupler import Coupler, share
from .variables import Variable, input_, output, parameter


@dataclass(frozen=True)
class CompressorDrive(Coupler):
    """An electric compressor drive: shaft power and voltage in, electrical load out.

        power = shaft_power / efficiency,   reactive_power = power tan(acos(power_factor))

    max_shaft_power falls in a straight line from the rating at voltage_derate to nothing at
    voltage_stop. It limits nothing until it is connected to the compressor's max_power.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            input_("shaft_power", "W", "Shaft power that the compressor takes"),
            input_("voltage", "1", "Voltage at the terminals, per unit", 1),
            output("power", "W", "Active power drawn"),
            output("reactive_power", "var", "Reactive power drawn"),
            output("max_shaft_power", "W", "Most shaft power that the voltage allows"),
            parameter("rating", "W", "Shaft power at full load", 20e6, min=0),
            parameter("efficiency", "1", "Shaft power over active power", 0.95, min=0.01, max=1),
            parameter("power_factor", "1", "Lagging power factor", 0.9, min=0.01, max=1),
            parameter("voltage_derate", "1", "Voltage below which it derates", 0.9, min=0),
            parameter("voltage_stop", "1", "Voltage at which it stops", 0.7, min=0),
        )

    def conditions(self, v: Values) -> Formulas:
        return {"voltage_derate must be above voltage_stop": v.voltage_derate > v.voltage_stop}

    def outputs(self, v: Values) -> Formulas:
        power = larger(v.shaft_power, 0.0) / v.efficiency
        return {
            "power": power,
            "reactive_power": power * ca.sqrt(1 - v.power_factor**2) / v.power_factor,
            "max_shaft_power": v.rating * share(v.voltage, v.voltage_stop, v.voltage_derate),
        }
