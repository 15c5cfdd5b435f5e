"""The analysis and the energy balance of operated networks."""

import numpy as np
import pytest
from ideal_gas import capacity, choked_flow, ideal_case, line, pipe_flow
from operated import operated

import gasfmu

pytestmark = pytest.mark.filterwarnings("ignore:.*(m/s|sharp pressure|the model phs|is open betw)")


@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_the_energy_balance_holds(engine):
    """What is left is the error of the steps, which is of second order."""
    coarse, fine = (
        gasfmu.run(operated(), energy=True, engine=engine, step=x, stop=3600).balance
        for x in (20, 5)
    )
    assert abs(fine["energy_residual"]).max() < abs(coarse["energy_residual"]).max() / 10
    assert abs(fine["energy_residual"]).max() < 1e-4 * fine["energy_dissipated"][-1]


def test_a_tank_with_a_choked_hole_has_its_time_constant():
    case = ideal_case(
        nodes={
            "tank": {"volume": 500.0, "injection": choked_flow(40e5, 0.02)},
            "a": {"pressure": 1e5},
        },
        valves={"v": {"from": "a", "to": "tank", "open": False}},
        leaks={"hole": {"node": "tank", "diameter": 0.02}},
    ).with_({"nodes.tank.initial_pressure": 40e5})
    linear = gasfmu.analyze(case, time=0).linearize("tank.injection", "hole.q")
    assert linear.A.toarray() == pytest.approx(-choked_flow(1, 0.02) / capacity(500))
    assert linear.frequency_response([0.0]).item() == pytest.approx(1)


def test_a_curtailed_load_holds_its_pressure_and_passes_on_no_change():
    case = ideal_case(
        nodes={"a": {"pressure": 50e5}, "b": {"demand": 90.0, "curtail_below": 45e5}},
        pipes={"main": line("a", "b", segments=8)},
    )
    linear = gasfmu.analyze(case).linearize(["b.injection", "a.pressure"], ["b.q", "b.unserved"])
    served = pipe_flow(50e5, 45e5)
    assert linear.y == pytest.approx([-served, 90 - served], rel=1e-4)
    slope = served * 50e5 / (50e5**2 - 45e5**2)
    gains = linear.frequency_response([0.0])[..., 0].real
    assert gains[:, 0] == pytest.approx([0, -1], abs=1e-6)
    assert gains[:, 1] == pytest.approx([-slope, -slope], rel=1e-3)


@pytest.mark.parametrize("time", [None, 1200, 6000])
def test_the_port_hamiltonian_form_has_the_rates_of_the_dynamics(time, tmp_path):
    analysis = gasfmu.analyze(operated(), tmp_path, time=time)
    form, linear = analysis.port_hamiltonian(), analysis.linearize()
    rates = (form.J - form.R) @ form.Q @ form.x + form.G @ form.u + form.E @ form.d
    assert form.states == linear.states
    assert rates == pytest.approx(linear.xdot / form.Q.diagonal(), abs=1e-6)
    drawn = analysis.state["cavern.q"]
    assert linear.xdot[linear.states.index("cavern.p")] == pytest.approx(-drawn / capacity(2e3))
    assert {"hole.q", "vent.q", "cavern.q"} <= set(form.inputs)
    assert "gate.max_flow" in linear.inputs
    assert "gate.min_inlet_pressure" not in linear.inputs


def test_a_pipe_with_a_leak_is_at_rest_between_its_ports():
    form = gasfmu.analyze(operated()).port_hamiltonian("main")
    assert form.inputs == ("a.injection", "b.injection", "hole.q")
    rates = (form.J - form.R) @ form.Q @ form.x + form.G @ form.u + form.E @ form.d
    assert np.abs(rates).max() < 1e-4


def test_what_can_pump_is_not_passive():
    booster = {"from": "a", "to": "k", "ratio": 1.1, "min_inlet_pressure": 30e5}
    case = operated(nodes={"k": {"demand": 1.0}}, compressors={"c1": booster})
    analysis = gasfmu.analyze(case)
    devices = analysis.devices()
    assert set(devices.index[~devices.passive]) == {"cavern", "c1"}
    p = analysis.state["hole.p"]
    assert devices.port_power["hole"] == pytest.approx(-p * choked_flow(p, 0.03))


def test_it_says_that_rules_do_not_act():
    case = operated(rules={"lift": {"when": "b.p", "below": 70e5, "set": {"a.pressure": 62e5}}})
    with pytest.warns(gasfmu.RangeWarning, match=r"rules \(lift\) do not act"):
        assert gasfmu.analyze(case).state["a.p"] == 60e5
