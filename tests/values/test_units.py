from dataclasses import replace

import pytest

from gasfmu.physics.fluids import PRESETS
from gasfmu.values import units

GAS = replace(PRESETS["methane"], standard_density=0.8, calorific_value=50e6)


def si(text, unit):
    number, written = units.split(text)
    factor, offset = units.to_si(written, unit, GAS)
    return number * factor + offset


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("80km", "m", 80_000),
        ("0,6 M", "m", 0.6),
        ("24 in", "m", 0.6096),
        ("50 BAR", "Pa", 5e6),
        ("4 barg", "Pa", 501_325),
        ("4 bar (g)", "Pa", 501_325),
        ("100 psig", "Pa", 790_800.7),
        ("−5 °C", "K", 268.15),
        ("50 °F", "K", 283.15),
        ("1.5 h", "s", 5400),
        ("7200 Nm³/h", "m3/s", 2),
        ("1 Sm3/s", "m3/s", 0.947944),  # 273.15 / 288.15
        ("1 MMSCFD", "m3/s", 0.310082),  # 28316.85 m3 / 86400 s * 273.15 / 288.7056
        ("4 kg/s", "m3/s", 5),
        ("2000 kW", "m3/s", 0.05),  # 40 MJ/Nm3
        ("10 kWh/Nm3", "J/kg", 45e6),
        ("0.011 mPa.s", "Pa.s", 1.1e-5),
        ("98 %", "1", 0.98),
    ],
)
def test_conversion(text, unit, expected):
    assert si(text, unit) == pytest.approx(expected, rel=2e-6)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("1,234 m", "m", "1.234 or 1234"),
        ("80 000 m", "m", "thousands"),
        ("1.234,5 m", "m", "thousands"),
        ("5 m3/h", "m3/s", "Nm3 .* or Sm3"),
        ("5 kg", "m", "wrong kind"),
        ("5 blips", "m", "not a known unit"),
        ("1e999 m", "m", "finite"),
        ("long", "m", "does not start with a number"),
    ],
)
def test_refusal(text, unit, message):
    with pytest.raises(ValueError, match=message):
        si(text, unit)


def test_the_usual_units_agree_with_pint():
    for unit, kind in units._KINDS.items():
        for target in units._USUAL:
            ratio = units.parse(unit) / units.parse(target)
            expected = ratio.to("").magnitude if ratio.dimensionless else 0
            assert (units._factor(unit, target) or 0) == pytest.approx(expected, 1e-14), (
                unit,
                kind,
            )
