"""Blends with Papay's formula as a case gives them, against values worked out by hand."""

from dataclasses import astuple

import pytest
from cases import PAPAY, line

import gasfmu

pytestmark = pytest.mark.filterwarnings("error::gasfmu.RangeWarning")


@pytest.mark.parametrize(
    "gas",
    [
        {"blend": {"natural gas": 0.8, "hydrogen": 0.2}},
        {"blend": {"Natural_Gas": "80 %", "hydrogen": "20%"}},
        {"preset": "natural gas", "hydrogen_share": "20 %"},
    ],
)
def test_natural_gas_with_a_fifth_of_hydrogen(gas, tmp_path):
    case = line(gas=gas | PAPAY)
    # A mole has 14.85392 g of natural gas and 0.403176 g of hydrogen; x √M is 3.44719 and 0.283964.
    expected = {
        "specific_gas_constant": 8314.4626 / 15.257096,
        "critical_pressure": 39.33624e5,
        "critical_temperature": 157.46884,
        "viscosity": (34.4719 + 2.470487) / 3.731154 * 1e-6,
        "calorific_value": (689.799 + 57.1704) / 15.257096 * 1e6,
        "isentropic_exponent": 1 + 1 / (2.622951 + 0.487805),
    }
    assert {key: getattr(case.gas, key) for key in expected} == pytest.approx(expected, rel=1e-5)
    gasfmu.save(case, tmp_path / "blend.toml")
    assert gasfmu.load(tmp_path / "blend.toml").gas == case.gas


def test_a_share_of_hydrogen_mixes_into_a_blend_as_into_one_gas():
    blend = {"blend": {"natural gas": 8 / 9, "hydrogen": 1 / 9}, "hydrogen_share": 0.1}
    gas = line(gas=blend | PAPAY).gas
    assert gas.specific_gas_constant == pytest.approx(8314.4626 / 15.257096)
    # The blend has 16.72834 g/mol and 9.94858 µPa s; x √M is 3.681027, and 0.141982 for hydrogen.
    viscosity = (3.681027 * 9.94858 + 0.141982 * 8.7) / 3.823009
    assert gas.viscosity * 1e6 == pytest.approx(viscosity, rel=1e-5)


def test_a_blend_of_one_gas_is_that_gas():
    pure = astuple(line(gas={}).gas)
    assert astuple(line(gas={"blend": {"methane": 1}}).gas) == pytest.approx(pure)
    assert astuple(line(gas={"hydrogen_share": 0}).gas) == pure


def test_loads_in_kw_follow_the_share_of_hydrogen():
    own = {"standard_density": "0.8 kg/m3", "calorific_value": "40 MJ/Nm3", "temperature": 280}
    own["specific_gas_constant"] = 463.7  # that of an ideal gas of this density
    case = line(demand="40000 kW", gas=own | PAPAY)
    assert case.nodes["b"].demand == pytest.approx(1)
    blended = case.with_({"gas.hydrogen_share": 0.25})
    # Hydrogen has 0.08994 kg/m³, and so 12.753 MJ/m³.
    assert blended.gas.rho_n == pytest.approx(0.6 + 0.08994 / 4, rel=1e-5)
    assert blended.nodes["b"].demand == pytest.approx(40 / (30 + 12.753 / 4), rel=1e-4)
    assert blended.gas.temperature == 280
    assert blended.with_({"gas.hydrogen_share": None}).gas == case.gas


@pytest.mark.parametrize(
    "gas",
    [
        {"hydrogen_share": 0.64},
        {"blend": {"methane": 0.36, "hydrogen": 0.64}},
        {"blend": {"methane": 0.6, "hydrogen": 0.4}, "hydrogen_share": 0.4},
    ],
)
def test_a_rich_blend_warns_unless_its_compressibility_is_given(gas):
    with pytest.warns(gasfmu.RangeWarning, match="64 % of hydrogen.*up to 50 %"):
        line(gas=gas | PAPAY)
    assert line(gas=gas | {"compressibility": 1.01}).gas.z(50e5) == 1.01


@pytest.mark.parametrize(
    ("gas", "message"),
    [
        ({"blend": {"methane": 0.7, "hydrogen": 0.2}}, "add up to 0.9"),
        ({"blend": {}}, "add up to 0"),
        ({"blend": "methane"}, "expected a table"),
        ({"blend": {"methane": 0.8, "hydrogn": 0.2}}, 'did you mean "hydrogen"'),
        ({"blend": {"methane": 0.5, "Methane": 0.5}}, "given twice"),
        ({"blend": {"methane": 80, "hydrogen": 20}}, "blend.methane: 80 is too large"),
        ({"blend": {"methane": 0.9, "water": 0.1}}, "only gases blend"),
        ({"blend": {"methane": 1}, "preset": "methane"}, "not both"),
        ({"hydrogen_share": -0.1}, "too small"),
        ({"hydrogen_share": "20 bar"}, "wrong kind of unit"),
        ({"hydrogen_share": 0.1, "preset": "water"}, "only gases blend"),
    ],
)
def test_a_bad_blend_is_explained(gas, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        line(gas=gas)
