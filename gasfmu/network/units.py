"""Quantities as people write them, turned into SI."""

import math
import re
from functools import cache
from typing import Any

from ..components.variables import FLOW
from ..physics.atmosphere import air_pressure
from ..physics.gas import STANDARD_TEMPERATURE, Gas

_QUANTITY = re.compile(r"\s*([-+]?(?:\d[\d.,]*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_UNIT_CHARACTERS = re.compile(r"(?:[A-Za-zµμ°%_]+(?:-?\d)?(?!\d)|1(?!\d)|[ */().]){0,24}")
_TOKEN = re.compile(r"([A-Za-zµμ°_]+)(-?\d)?")
_KNOWN = "m km mm cm s min h d Pa kPa MPa GPa bar mbar psi K kg t W kW MW GW J kJ MJ GJ kWh MWh GWh"
_SPELLINGS = {name.lower(): name for name in _KNOWN.split()} | {
    "mmscfd": "(1e6*scf/day)",
    "bara": "bar",
    "var": "var",
    "kvar": "kvar",
    "mvar": "Mvar",
    "psia": "psi",
    "hr": "h",
    "hours": "h",
}
_STANDARD_VOLUMES = {"nm3": "normal_m3", "sm3": "standard_m3"}
_CASE_MATTERS = {"mW", "mPa", "mJ", "Mm"}
_GAUGE = {
    "barg": 1e5,
    "bar(g)": 1e5,
    "mbarg": 1e2,
    "kpag": 1e3,
    "mpag": 1e6,
    "psig": 6894.757293168,
}
_CELSIUS = {"°c", "degc", "c", "celsius"}
_EXAMPLES = {FLOW: "Nm3/s", "Pa": "bar", "s": "s", "W": "MW"}


def example_unit(si_unit: str) -> str:
    """A unit to suggest in a message."""
    return _EXAMPLES.get(si_unit, si_unit)


def file_unit(si_unit: str) -> str:
    """How a case file spells an SI unit."""
    return "Nm3/s" if si_unit == FLOW else si_unit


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
    for target, scale in _targets(si_unit, gas):
        if (factor := _factor(unit, target)) is not None:
            return factor * scale, 0.0
    if si_unit == FLOW and _factor(unit, FLOW):
        raise ValueError(
            f'"{unit}" does not say at which conditions the gas is measured; '
            "write Nm3 (0 °C) or Sm3 (15 °C), or give a mass flow or a power"
        )
    wanted = "no unit" if si_unit == "1" else f"a unit such as {example_unit(si_unit)}"
    raise ValueError(f'"{unit}" is the wrong kind of unit; it takes {wanted}')


def is_gauge(unit: str) -> bool:
    """Whether `unit` measures a pressure above that of the air, as barg does."""
    return _plain(unit) in _GAUGE


def in_base_units(unit: str) -> tuple[float, dict[str, int]]:
    """The factor to SI, and the power of each base unit by its symbol. Raises ValueError."""
    quantity = _parse(unit).to_base_units()
    powers = {_registry().get_symbol(name): round(power) for name, power in quantity.unit_items()}
    return float(quantity.magnitude), powers


def differ(one: str, other: str) -> bool:
    """Whether both are known units, and not the same one."""
    names = [_plain(unit) for unit in (one, other)]
    if names[0] == names[1]:
        return False
    gauges = [_GAUGE.get(name) for name in names]
    if any(gauges):
        return gauges[0] != gauges[1]
    try:
        return not math.isclose(_factor(one, other) or 0, 1)
    except ValueError:
        return False


def _plain(unit: str) -> str:
    return "".join(unit.split()).lower()


def _targets(si_unit: str, gas: Gas | None) -> list[tuple[str, float]]:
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
    given, wanted = _parse(unit), _parse(target)
    if given.dimensionality != wanted.dimensionality:
        return None
    return float((given / wanted).to("").magnitude)


def _parse(unit: str) -> Any:
    text = unit.replace("**", "").replace("^", "").translate(str.maketrans("²³·", "23*"))
    unknown = ValueError(f'"{unit}" is not a known unit')
    # Pint evaluates arithmetic, so it only gets names with one-digit powers.
    if len(text) > 40 or not _UNIT_CHARACTERS.fullmatch(text):
        raise unknown
    try:
        registry = _registry()
        return registry.Quantity(1.0) * registry(_TOKEN.sub(_respell, text.replace(".", "*")))
    except Exception:  # Pint's parser raises anything from AssertionError to TokenError.
        raise unknown from None


def _respell(token: re.Match[str]) -> str:
    if token[0].lower() in _STANDARD_VOLUMES:
        return _STANDARD_VOLUMES[token[0].lower()]
    name, power = token.groups()
    if name not in _CASE_MATTERS:
        name = _SPELLINGS.get(name.lower(), name)
    return f"{name}**({power})" if power else name


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("var = [reactive_power]")
    registry.define("normal_m3 = [standard_volume]")
    registry.define(f"standard_m3 = {STANDARD_TEMPERATURE / 288.15} * normal_m3")
    sixty_fahrenheit = 519.67 * 5 / 9
    registry.define(f"scf = {0.3048**3 * STANDARD_TEMPERATURE / sixty_fahrenheit} * normal_m3")
    return registry
