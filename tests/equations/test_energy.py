"""The Hamiltonian and the energy balance along runs."""

import math

import numpy as np
import pytest
from cases import line, random_tables, triangle

import gasfmu


def residual(case, **settings):
    balance = gasfmu.run(case, energy=True, fixed_step=True, **settings).balance
    return abs(balance["energy_residual"]).max() / balance["energy_dissipated"][-1]


def closed(seed, model):
    tables, rng = random_tables(seed, hills=0.0), np.random.default_rng(seed)
    tables["nodes"] = {
        name: {"initial_pressure": rng.uniform(45e5, 50e5)} for name in tables["nodes"]
    }
    return gasfmu.Case(**tables).with_(simulation={"model": model, "step": 10, "stop": 1200})


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize(("seed", "model"), list(enumerate(["phs", "phs", "real", "real"])))
def test_hamiltonian_never_rises_in_a_closed_level_network(seed, model):
    energy = gasfmu.run(closed(seed, model), engine="network", energy=True).balance["hamiltonian"]
    assert np.diff(energy).max() <= 1e-13 * energy[0]
    assert energy[-1] < energy[0] * (1 - 1e-5)


def test_steady_line_has_the_closed_form():
    gas = {"compressibility": 1.0, "temperature": 280.0, "standard_density": 0.72}
    results = gasfmu.run(
        line(gas=gas, segments=1), model="phs", engine="network", stop=600, energy=True
    )
    p, area, balance = results["b.p"][0], math.pi * 0.09, results.balance
    c, inductance = 50e3 * area / (2 * 0.72 * 518.28 * 280), 0.72 * 50e3 / area
    assert balance["hamiltonian"] == pytest.approx((c * p**2 + inductance * 30**2) / 2)
    for term in ("supplied", "dissipated"):
        assert balance[f"energy_{term}"][-1] == pytest.approx((50e5 - p) * 30 * 600)


@pytest.mark.parametrize("model", ["phs", "lumped", "real"])
def test_residual_is_of_second_order(model):
    case = triangle(500, stop=7200, model=model)
    coarse, fine = (residual(case, engine="network", step=step) for step in (60, 30))
    assert coarse / fine == pytest.approx(4, rel=0.1)


def test_residual_of_water_is_of_second_order():
    case = line(20e5, gasfmu.Profile([0, 200], [0.1, 0.15]), "water", {"stop": 200}, segments=2)
    coarse, fine = (residual(case, engine="network", step=step) for step in (0.5, 0.25))
    assert coarse / fine > 3.6


def test_residual_shows_the_error_of_the_coupling():
    case = triangle(500, stop=3600)
    newton = [residual(case, step=step) for step in (240, 120)]
    jacobi = [residual(case, coupling="jacobi", step=step) for step in (20, 10)]
    assert newton[0] / newton[1] > 3
    assert jacobi[0] / jacobi[1] == pytest.approx(2, rel=0.1)
    assert jacobi[1] > 100 * newton[1]


def test_energy_is_opt_in_and_reaches_the_folder(tmp_path):
    case = triangle(stop=600)
    assert "hamiltonian" not in gasfmu.run(case, engine="network").balance
    gasfmu.run(case, tmp_path, engine="network", energy=True)
    assert "energy_residual" in (tmp_path / "balance.csv").read_text()
    assert "Energy balance" in (tmp_path / "report.html").read_text("utf-8")


def test_adaptive_run_without_output_has_a_row_for_each_step():
    case = triangle().with_({"simulation.output": None})
    time = gasfmu.run(case, engine="network", tolerance=1e-4).time
    assert time[-1] == 86400
    assert np.diff(time).min() > 0 and np.diff(time).max() > 600
