"""Reads the [gas] table: a preset or a blend, its changed properties, and added hydrogen."""

import math
import warnings
from dataclasses import replace

from ..errors import RangeWarning
from ..physics.fluids import PRESETS
from ..physics.gas import Gas
from ..physics.mixing import HYDROGEN_LIMIT, mix
from . import schema
from .fields import Reader
from .parts import Table

_SUM_TOLERANCE = 1e-3
"""Lets rounded fractions, such as three times 0.3333, pass."""


def read_gas(reader: Reader, written: object) -> tuple[Gas, Table]:
    if isinstance(written, str):
        written = {"preset": written}
    table = reader.keys("gas", written, schema.GAS_KEYS)
    if "blend" in table:
        shares = _read_blend(reader, table)
        gas = mix([(PRESETS[name], share) for name, share in shares.items()])
        hydrogen = shares.get("hydrogen", 0.0)
    else:
        gas = PRESETS[_preset(reader, "gas.preset", table.get("preset", "methane"))]
        hydrogen = 0.0
    gas = _with_properties(reader, gas, table)
    added = reader.values("gas", table, {"hydrogen_share": schema.MOLE_FRACTION})
    if share := added.get("hydrogen_share"):
        gas = _with_hydrogen(reader, gas, share)
        hydrogen += share * (1 - hydrogen)
    _check(reader, gas, hydrogen)
    return gas, table


def _preset(reader: Reader, place: str, written: object) -> str:
    return reader.word(place, str(written).replace("_", " ").replace("-", " "), PRESETS, "preset")


def _read_blend(reader: Reader, table: Table) -> dict[str, float]:
    """The mole fraction of each preset. `table` is left as a file would have it."""
    place = "gas.blend"
    if "preset" in table:
        raise reader.error("gas", "give a preset or a blend, not both")
    blend: Table = {}
    for written, share in reader.mapping(place, table["blend"]).items():
        name = _preset(reader, place, written)
        if name in blend:
            raise reader.error(place, f'"{name}" is given twice; keep one')
        if PRESETS[name].is_liquid:
            raise reader.error(place, f'"{name}" is a liquid, and only gases blend')
        blend[name] = share
    shares = reader.values(place, blend, dict.fromkeys(blend, schema.MOLE_FRACTION))
    table["blend"] = blend
    total = sum(shares.values())
    if not math.isclose(total, 1, abs_tol=_SUM_TOLERANCE):
        raise reader.error(place, f"the mole fractions add up to {total:g}; make them add up to 1")
    return {name: share / total for name, share in shares.items()}


def _with_properties(reader: Reader, gas: Gas, table: Table) -> Gas:
    # A calorific value per standard volume needs the density, so it is read last.
    others = {key: row for key, row in schema.GAS_PROPERTIES.items() if key != "calorific_value"}
    gas = replace(gas, **reader.values("gas", table, others))
    return replace(gas, **replace(reader, gas=gas).values("gas", table, schema.GAS_PROPERTIES))


def _with_hydrogen(reader: Reader, gas: Gas, share: float) -> Gas:
    if gas.is_liquid:
        raise reader.error("gas.hydrogen_share", "the fluid is a liquid, and only gases blend")
    blend = mix([(gas, 1 - share), (PRESETS["hydrogen"], share)])
    terms = {f"z_{i}": (1 - share) * term for i, term in enumerate(gas.series_terms, 1)}
    return replace(blend, temperature=gas.temperature, compressibility=gas.compressibility, **terms)


def _check(reader: Reader, gas: Gas, hydrogen: float) -> None:
    if gas.is_liquid and not gas.standard_density:
        raise reader.error("gas", 'a liquid needs its standard_density, such as "998 kg/m3"')
    z0, z1, z2 = gas.z_coefficients
    if z1 * z1 > 4 * z0 * z2 > 0:
        raise reader.error(
            "gas.temperature",
            f"{gas.temperature:g} K is too cold for Papay's formula; check its unit, "
            "or give a compressibility",
        )
    if hydrogen > HYDROGEN_LIMIT and not (gas.compressibility or gas.is_liquid):
        warnings.warn(
            f"{reader.source}: the blend has {100 * hydrogen:.4g} % of hydrogen, and the mixing "
            f"rules hold up to {100 * HYDROGEN_LIMIT:g} %; give the blend's compressibility",
            RangeWarning,
            stacklevel=1,
        )
