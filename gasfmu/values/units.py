"""Quantities as people write them, turned into SI."""

import math
import re
from functools import cache

from ..components.variables import CALORIFIC, FLOW
from ..physics.atmosphere import air_pressure
from ..physics.gas import STANDARD_TEMPERATURE, Gas
from .spellings import leading_factor, parse, registry

_QUANTITY = re.compile(r"\s*([-+]?(?:\d[\d.,]*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_PASCALS = {"pa": 1.0, "bar": 1e5, "mbar": 1e2, "kpa": 1e3, "mpa": 1e6, "psi": 6894.757293168}
_GAUGE = {name + x: _PASCALS[name] for name in _PASCALS for x in ("g", "(g)", "_g", "ü", "(ü)")}
_PLAIN_VOLUME = re.compile(r"(?<![A-Za-z])m(?:\^|\*\*)?[3³](?! ?\()")
_USUAL = {
    "m": {"m": 1.0, "km": 1e3, "mm": 1e-3},
    "s": {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0},
    "Pa": {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "mbar": 100.0},
    "W": {"W": 1.0, "kW": 1e3, "MW": 1e6},
    "Nm3/s": {"Nm3/s": 1.0, "Nm3/h": 1 / 3600},
    "J/Nm3": {"J/Nm3": 1.0, "MJ/Nm3": 1e6},
    **{x: {x: 1.0} for x in ("kg/s", "m3/s", "K", "J", "Nm3", "m3", "kg", "J/kg", "kg/m3")},
    "J/(kg.K)": {"J/(kg.K)": 1.0, "J/(kg*K)": 1.0, "J/(kg K)": 1.0},
    "W/(m2.K)": {"W/(m2.K)": 1.0, "W/(m2*K)": 1.0, "W/(m2 K)": 1.0},
    "Pa.s": {"Pa.s": 1.0, "Pa*s": 1.0},
}
_KINDS = {unit: kind for kind, factors in _USUAL.items() for unit in factors}
"""Pint takes half a second to start, so these units are converted without it."""
_CELSIUS = {"°c", "degc", "c", "celsius"}
_REVOLUTIONS = dict.fromkeys(("rpm", "1/min", "/min", "u/min", "rev/min", "tr/min"), 1 / 60)
_REVOLUTIONS |= dict.fromkeys(("1/s", "rps", "rev/s", "hz"), 1.0) | {"rad/s": 1 / math.tau}
"""A speed counts revolutions, where Pint would count radians."""
_EXAMPLES = {FLOW: "Nm3/s", "Pa": "bar", "s": "s", "W": "MW", CALORIFIC: "MJ/Nm3", "1/s": "rpm"}
_EXAMPLES["W/(m2.K)"] = "W/(m2 K)"


def example_unit(si_unit: str) -> str:
    """A unit to suggest in a message."""
    return _EXAMPLES.get(si_unit, si_unit)


def file_unit(si_unit: str) -> str:
    """How a case file spells an SI unit."""
    return {FLOW: "Nm3/s", CALORIFIC: "J/Nm3"}.get(si_unit, si_unit)


def split(text: str) -> tuple[float, str]:
    """Split "80 km" into its number and its unit. Raises ValueError."""
    match = _QUANTITY.fullmatch(text.replace("−", "-"))
    if not match:
        raise ValueError(f'"{text}" does not start with a number')
    digits, unit = match.groups()
    if re.match(r"['’]?\d{3}", unit):
        raise ValueError(f'write the number in "{text}" without thousands separators')
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f'the comma in "{text}" could mark decimals or thousands; '
            f"write {digits.replace(',', '.')} or {digits.replace(',', '')}"
        )
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f'write the number in "{text}" without thousands separators') from None
    if not math.isfinite(number):
        raise ValueError(f'"{text}" is not a finite number')
    return number, unit


def to_si(
    unit: str, si_unit: str, gas: Gas | None = None, height: float = 0.0
) -> tuple[float, float]:
    """The factor and the offset that turn `unit` into `si_unit`. Raises ValueError.

    With a `gas`, a flow may be a standard volume, a mass or a power, and a calorific value may
    be per standard volume. A gauge pressure counts from the air at `height`.
    """
    plain = _plain(unit)
    if si_unit == "Pa" and plain in _GAUGE:
        return _GAUGE[plain], air_pressure(height)
    if si_unit == "K" and plain in _CELSIUS:
        return 1.0, STANDARD_TEMPERATURE
    if si_unit == "K" and plain in {"°f", "degf"}:
        return 5 / 9, 459.67 * 5 / 9
    if si_unit == "1/s" and plain in _REVOLUTIONS:
        return _REVOLUTIONS[plain], 0.0
    for target, scale in _targets(si_unit, gas):
        if (factor := _factor(unit, target)) is not None:
            return factor * scale, 0.0
    if si_unit == FLOW and _factor(unit, FLOW):
        raise ValueError(
            f'"{unit}" does not say at which conditions the gas is measured; write Nm3 (0 °C) or '
            f'Sm3 (15 °C) in it, as in unit = "{_PLAIN_VOLUME.sub("Nm3", unit)}" for a table, or '
            "give a mass flow or a power"
        )
    wanted = "no unit" if si_unit == "1" else f"a unit such as {example_unit(si_unit)}"
    raise ValueError(f'"{unit}" is the wrong kind of unit; it takes {wanted}')


def written(number: float, unit: str) -> str:
    """A quantity as `split` reads it, also where the unit begins with a factor."""
    factor, unit = leading_factor(unit)
    return f"{number * factor!r} {unit}"


def readable(value: float, si_unit: str) -> str | float:
    """An SI value as a case file would have it, to twelve digits."""
    if si_unit in ("", "1"):
        return float(f"{value:.12g}")
    if si_unit == "Pa":
        return f"{value / 1e5:.12g} bar"
    if si_unit == "s" and not value % 900:
        return f"{value / 3600:.12g} h"
    return f"{value:.12g} {file_unit(si_unit)}"


def is_gauge(unit: str) -> bool:
    """Whether `unit` measures a pressure above that of the air, as barg does."""
    return _plain(unit) in _GAUGE


def in_base_units(unit: str) -> tuple[float, dict[str, int]]:
    """The factor to SI, and the power of each base unit by its symbol. Raises ValueError."""
    quantity = parse(unit).to_base_units()
    powers = {registry().get_symbol(name): round(power) for name, power in quantity.unit_items()}
    return float(quantity.magnitude), powers


def is_known(unit: str) -> bool:
    try:
        return (
            is_gauge(unit) or _plain(unit) in _CELSIUS or unit in _KINDS or parse(unit) is not None
        )
    except ValueError:
        return False


def measures(unit: str, *si_units: str) -> bool:
    """Whether `unit` is known, and of the same kind as one of `si_units`."""
    try:
        return any(_factor(unit, target) for target in si_units)
    except ValueError:
        return False


def same(one: str, other: str) -> bool:
    """Whether two known units are equal."""
    if _plain(one) == _plain(other):
        return True
    if is_gauge(one) or is_gauge(other):
        return _GAUGE.get(_plain(one)) == _GAUGE.get(_plain(other))
    return measures(one, other) and math.isclose(_factor(one, other) or 0, 1)


def readings(unit: str) -> list[str]:
    """What a loosely written unit may mean: m³ at either standard, and bar as a gauge pressure."""
    found = [unit, *(_PLAIN_VOLUME.sub(cube, unit) for cube in ("Nm3", "Sm3"))]
    return list(dict.fromkeys(found + [f"{unit}g"] * is_gauge(f"{unit}g")))


def is_amount(unit: str) -> bool:
    """Whether it is an energy, a volume or a mass, which over an interval makes a flow."""
    return measures(unit, "J", "Nm3", "m3", "kg")


def _plain(unit: str) -> str:
    return "".join(unit.split()).lower()


def _targets(si_unit: str, gas: Gas | None) -> list[tuple[str, float]]:
    if gas and si_unit == "Nm3":  # An amount of gas is written as its flow is.
        amounts = {"Nm3/s": "Nm3", "kg/s": "kg", "W": "J", FLOW: "m3"}
        return [(amounts[unit], scale) for unit, scale in _targets(FLOW, gas)]
    if gas is None or si_unit not in (FLOW, "J/kg"):
        return [(file_unit(si_unit), 1.0)]
    if si_unit == "J/kg":
        return [("J/kg", 1.0), ("J/Nm3", 1 / gas.rho_n)]
    targets = [("Nm3/s", 1.0), ("kg/s", 1 / gas.rho_n)]
    if gas.calorific_value > 0:
        targets.append(("W", 1 / (gas.rho_n * gas.calorific_value)))
    if gas.is_liquid:
        targets.append((FLOW, 1.0))
    return targets


@cache
def _factor(unit: str, target: str) -> float | None:
    if unit == target:
        return 1.0
    if unit in _KINDS and target in _KINDS:
        factors = _USUAL[_KINDS[unit]]
        return factors[unit] / factors[target] if target in factors else None
    given, wanted = parse(unit), parse(target)
    if given.dimensionality != wanted.dimensionality:
        return None
    return float((given / wanted).to("").magnitude)
