"""The target for the linepack at the end of a schedule."""

import pytest

import gasfmu

DENSITY, HEAT = 0.72, 55e6


def packing(target):
    return gasfmu.Case(
        gas={"compressibility": 0.9, "standard_density": DENSITY, "calorific_value": HEAT},
        simulation={"stop": "6 h", "step": "10 min"},
        nodes={"a": {"pressure": 40e5}, "b": {}, "c": {"demand": 20.0}},
        compressors={"c1": {"from": "a", "to": "b", "outlet_pressure": 55e5}},
        pipes={
            "line": {"from": "b", "to": "c", "length": 50e3, "diameter": 0.6, "roughness": 1e-5}
        },
        optimize={
            "interval": "2 h",
            "final_linepack": target,
            "controls": {"c1.outlet_pressure": {"min": 45e5, "max": 65e5}},
        },
    )


@pytest.mark.parametrize("target", ["95 %", "8.5e5 Nm3"])
def test_the_cheapest_schedule_ends_on_the_target(target):
    """Gas in the line costs shaft energy, so none is packed beyond the target."""
    linepack = gasfmu.run(gasfmu.optimize(packing(target)).case)["linepack"]
    expected = 0.95 * linepack[0] if "%" in target else 8.5e5
    assert abs(expected / linepack[0] - 1) > 0.03
    assert linepack[-1] == pytest.approx(expected, rel=5e-4)


def test_a_target_out_of_reach_is_named():
    with pytest.raises(gasfmu.SimulationError, match=r"the final_linepack of 2\s000\s000"):
        gasfmu.optimize(packing("2e6 Nm3"))


@pytest.mark.parametrize("written", [1e6, "1000 kNm3", "720 t", "11 GWh"])
def test_it_is_a_volume_a_mass_or_an_energy(written, tmp_path):
    gasfmu.save(packing(written), tmp_path / "case.toml")
    assert gasfmu.load(tmp_path / "case.toml").objective.final_linepack == pytest.approx(1e6)


@pytest.mark.parametrize("written", ["50 bar", "-5 %", "1e6", "1e6 m3", "full", 0, [1, 2]])
def test_anything_else_is_refused(written):
    with pytest.raises(gasfmu.CaseError, match=r"optimize\.final_linepack"):
        packing(written)
