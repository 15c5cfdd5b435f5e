"""Gases by composition, against a table from pyaga8 with ISO 6976, and viscosities of CoolProp."""

import pandas as pd
import pytest
from cases import line
from shared_data import data

import gasfmu

pytestmark = pytest.mark.filterwarnings("error::gasfmu.RangeWarning")
PERCENT = {"CH4": 96.5222, "N2": 0.2595, "CO2": 0.5956, "ethane": 1.8186, "propane": 0.4596}
PERCENT |= {"i-butane": 0.0977, "n-butane": 0.1007, "iC5": 0.0473, "pentane": 0.0324, "C6": 0.0664}
NATURAL = {"composition": {name: f"{x} %" for name, x in PERCENT.items()}}
HYDROGEN = {"natural_gas": 0, "ng_5_h2": 0.05, "ng_20_h2": 0.2, "ng_50_h2": 0.5, "hydrogen": 1}
TABLES = {name: NATURAL | {"hydrogen_share": x} for name, x in HYDROGEN.items()}
TABLES |= {name: {"preset": name} for name in ("methane", "hydrogen")}


@pytest.fixture(scope="module")
def table():
    return pd.read_csv(data("reference/gerg2008.csv")).groupby(["gas", "T_K"])


def test_every_gas_of_the_table(table):
    for (name, temperature), rows in table:
        gas, p = line(gas=TABLES[name] | {"temperature": temperature}).gas, rows.p_bar.values * 1e5
        assert gas.z(p) == pytest.approx(rows.Z.values, rel=1e-4)
        assert gas.density(p) == pytest.approx(rows.density_kg_m3.values, rel=1e-4)
        found = [gas.calorific_value, gas.calorific_value * gas.rho_n, gas.wobbe_index]
        expected = rows[["GCV_MJ_kg", "GCV_MJ_Nm3", "wobbe_MJ_Nm3"]].values[0] * 1e6
        assert found == pytest.approx(expected, rel=1e-4)


def test_a_tracked_mix_has_the_density_and_the_heat_of_the_table(table):
    for (name, temperature), rows in table:
        if name not in HYDROGEN:
            continue
        case = line(gas=NATURAL | {"temperature": temperature}).with_(gases={"h": "H2"})
        blending, p = case.blending, rows.p_bar.values * 1e5
        shares = blending.shares([HYDROGEN[name] + 0 * p])
        mix = blending.mix(shares, p)
        density = (
            case.gas.density(p) * mix.density / (mix.volume_ratio + mix.volume_ratio_slope * p)
        )
        assert density == pytest.approx(rows.density_kg_m3.values, rel=1e-3)
        for found, column in zip(blending.qualities(shares)[1:], ("GCV", "wobbe"), strict=True):
            assert found == pytest.approx(rows[f"{column}_MJ_Nm3"].values * 1e6, rel=6e-4)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("methane", [10.75, 11.726, 13.612, 16.477, 19.753]),
        ("hydrogen", [8.693, 8.741, 8.823, 8.933, 9.065]),
        ("nitrogen", [17.301, 18.24, 19.579, 21.234, 23.1]),
    ],
)
def test_the_viscosity_rises_with_the_pressure(name, expected):
    gas = line(gas={"composition": {name: 1}}).gas
    found = [1e6 * gas.viscosity_at(bar * 1e5) for bar in (1, 50, 100, 150, 200)]
    assert found == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_hydrogen_through_a_long_pipe(engine):
    """The reference is from SciPy with GERG-2008."""
    pipe = {"length": 100e3, "friction_factor": 0.01, "segments": 8}
    with pytest.warns(gasfmu.RangeWarning, match="m/s"):
        results = gasfmu.run(line(100e5, 400, "hydrogen", **pipe), engine=engine, stop=60)
    assert results["b.p"] == pytest.approx(81.355e5, rel=1e-4)
    assert results["linepack"] == pytest.approx(2_280_483, rel=2e-4)


@pytest.mark.parametrize(
    ("gas", "is_gerg"),
    [
        ({}, True),
        (NATURAL, True),
        ({"preset": "natural gas"}, False),
        ({"preset": "natural gas", "equation_of_state": "gerg"}, True),
        ({"preset": "natural gas", "hydrogen_share": 0.1}, True),
        ({"blend": {"natural gas": 0.9, "hydrogen": 0.1}}, True),
        ({"specific_gas_constant": 530}, False),
        ({"critical_pressure": "46 bar"}, False),
        ({"compressibility": 0.9}, False),
        (NATURAL | {"equation_of_state": "papay"}, False),
    ],
)
def test_gerg_is_the_default_where_the_composition_is_known(gas, is_gerg, tmp_path):
    case = line(gas=gas)
    assert all(case.gas.series_terms) == is_gerg
    gasfmu.save(case, tmp_path / "case.toml")
    assert gasfmu.load(tmp_path / "case.toml").gas == case.gas


def test_an_equivalent_composition_keeps_the_gas_and_comes_close_to_its_z(table):
    rows = table.get_group(("natural_gas", 283.15))
    known = {"specific_gas_constant": 8314.4626 / rows.molar_mass_g_mol.values[0]}
    known |= {"calorific_value": 1e6 * rows.GCV_MJ_kg.values[0], "temperature": 283.15}
    gas = line(gas=known | {"equation_of_state": "gerg"}).gas
    assert {key: getattr(gas, key) for key in known} == known
    assert gas.z(rows.p_bar.values * 1e5) == pytest.approx(rows.Z.values, rel=5e-3)


def test_a_gas_that_condenses_holds_up_to_a_lower_pressure():
    with pytest.warns(gasfmu.RangeWarning, match="holds up to 40 bar"):
        gasfmu.steady(line(45e5, 1, {"composition": {"CO2": 1}}))


@pytest.mark.parametrize(
    ("gas", "message"),
    [
        ({"composition": {"metane": 1}}, 'gas.composition: .* did you mean "methane"'),
        ({"composition": {"CH4": 0.5, "methane": 0.5}}, "given twice"),
        ({"composition": {"methane": 90, "ethane": 10}}, "composition.methane: 90 is too large"),
        ({"composition": {"methane": 0.9}}, "add up to 0.9"),
        ({"composition": {"H2O": 1}}, "water it is a liquid"),
        ({"composition": {"methane": 1}, "preset": "methane"}, "not both"),
        ({"preset": "nitrogen"}, 'write composition = { "nitrogen" = 1 }'),
        ({"equation_of_state": "gerg", "compressibility": 0.9}, "drop equation_of_state"),
        ({"equation_of_state": "aga"}, "choose from: gerg, papay"),
        ({"temperature": "15 K"}, "temperature"),
        ({"specific_gas_constant": 50, "equation_of_state": "gerg"}, "no usual gas"),
    ],
)
def test_a_bad_gas_is_explained(gas, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        line(gas=gas)
