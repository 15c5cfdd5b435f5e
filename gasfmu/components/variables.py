"""The rows of a component's variable table."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Literal

from ..physics.fluids import PRESETS
from ..physics.gas import SERIES_LIMIT, SERIES_TERMS, VISCOSITY_TERMS
from ..physics.storage import Model

Role = Literal["time", "parameter", "input", "output", "frozen", "local", "probe", "query"]


@dataclass(frozen=True)
class Variable:
    """One variable in SI units.

    A `frozen` one is worked out once at the start. A `probe` is an output that describes
    the last step to an iterating master. A `query` is an output that is worked out only when it is
    read, from the present inputs.
    """

    role: Role
    name: str
    unit: str
    description: str
    default: float = 0.0
    min: float | None = None
    max: float | None = None
    kind: Literal["real", "integer", "boolean"] = "real"
    choices: type[IntEnum] | None = None
    required: bool = False
    """A case file has to give it; the default only serves a lone FMU."""
    key: str = ""
    """Its key in a case file, where that is not its name."""
    difference: bool = False
    """A pressure difference, so no gauge unit fits."""
    whole: bool = False
    """A real input that counts something, so a case gives whole numbers, which do not ramp."""


def parameter(name: str, unit: str, description: str, default: float, **more: Any) -> Variable:
    return Variable("parameter", name, unit, description, default, **more)


def input_(name: str, unit: str, description: str, default: float = 0.0, **more: Any) -> Variable:
    return Variable("input", name, unit, description, default, **more)


def output(name: str, unit: str, description: str, **more: Any) -> Variable:
    return Variable("output", name, unit, description, **more)


def choice(name: str, description: str, default: IntEnum) -> Variable:
    """An integer parameter that picks a member of an enumeration."""
    members = type(default)
    legend = ", ".join(f"{member.value} = {member.name}" for member in members)
    return parameter(
        name,
        "",
        f"{description}: {legend}",
        int(default),
        min=1,
        max=len(members),
        kind="integer",
        choices=members,
    )


PRESSURE = 50e5
"""The pressure at which a lone component starts."""
LOWEST_PRESSURE = 1.0
FLOW = "m3/s"
"""Volume flow at standard conditions, 0 °C and 1.01325 bar."""

TIME = Variable("time", "time", "s", "Simulation time")
VARIANT = choice("variant", "Model variant", Model.phs)
THETA = input_(
    "coupling.theta",
    "1",
    "0: integrate each step accurately; above 0: take one theta step and show its stage values",
    min=0,
    max=1,
)
TAU = input_(
    "coupling.tau",
    "s",
    "Above 0: a step ends with the state at state + carry + tau * (its rate there)",
    min=0,
)


def carry(unit: str) -> Variable:
    return input_("coupling.carry", unit, "What the earlier stages of a step add to the state")


def query(name: str, unit: str, description: str) -> Variable:
    return Variable("query", name, unit, description)


def _property(name: str, unit: str, description: str, low: float) -> Variable:
    default = getattr(PRESETS["methane"], name)
    return parameter(f"gas.{name}", unit, description, default, min=low)


GAS = (
    _property("specific_gas_constant", "J/(kg.K)", "Specific gas constant", 1),
    _property("temperature", "K", "Temperature, the same everywhere", 1),
    _property("viscosity", "Pa.s", "Dynamic viscosity", 1e-9),
    _property("critical_pressure", "Pa", "Critical or pseudo-critical pressure", 1),
    _property("critical_temperature", "K", "Critical or pseudo-critical temperature", 1),
    _property("calorific_value", "J/kg", "Gross calorific value", 0),
    _property("isentropic_exponent", "1", "Isentropic exponent", 1.01),
    _property("standard_density", "kg/m3", "Density at 0 degC and 1.01325 bar; 0 derives it", 0),
    _property("compressibility", "1", "Fixed compressibility factor; 0 uses Papay's", 0),
    _property("bulk_modulus", "Pa", "Bulk modulus of a liquid; 0 for a gas", 0),
    *(
        parameter(f"gas.z_{i}", "1", f"Adds this times (p/100 bar)^{i} to Z", 0)
        for i in range(1, SERIES_TERMS + 1)
    ),
    parameter(
        "gas.series_limit",
        "Pa",
        "Pressure up to which the series hold",
        SERIES_LIMIT,
        min=1,
        max=1e9,
    ),
    *(
        parameter(
            f"gas.viscosity_{i}", "1", f"Adds this share times (p/100 bar)^{i} to the viscosity", 0
        )
        for i in range(1, VISCOSITY_TERMS + 1)
    ),
)
MIX = (
    input_("mix.swell", "1", "Room that a standard volume takes, over that of gas.*, at 0 Pa", 1),
    input_("mix.swell_slope", "1/Pa", "Rise of that ratio with the pressure"),
    input_("mix.density", "1", "Standard density over that of gas.*", 1, min=1e-3),
    input_("mix.viscosity", "1", "Viscosity over that of gas.*", 1, min=1e-3),
    input_("mix.exponent", "1", "Isentropic exponent over that of gas.*", 1, min=1e-3),
)
"""How the gas at hand differs from the network's own: the fields of `physics.local_gas.Mix`."""
MIX_HEAT = input_("mix.heat", "1", "Calorific value of a standard volume over that of gas.*", 1)
"""The last of those fields, which only a branch that burns gas has."""
CALORIFIC = "J/m3"
"""Gross heat per standard volume."""
