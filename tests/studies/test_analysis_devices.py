"""Valves and stations as ports: passivity, the energy balance and the linearisation."""

import numpy as np
import pytest
from cases import PIPE

import gasfmu


def link(a, b, **values):
    return {"from": a, "to": b, **values}


def stations(supply=50e5, demand=20.0, outlet=40e5, **compressor):
    return gasfmu.Case(
        simulation={"model": "real", "stop": 3600, "fixed_step": True},
        defaults=PIPE | {"length": 20e3, "segments": 1},
        nodes={"s": {"pressure": supply}, "g": {"demand": demand}} | {x: {} for x in "abcdef"},
        pipes={a + b: link(a, b) for a, b in ("sa", "bc", "fg")},
        compressors={"lift": link("a", "b", **(compressor or {"ratio": 1.2}))},
        resistors={"meter": link("c", "d", drag_factor=50, diameter=0.3)},
        regulators={"drop": link("d", "e", outlet_pressure=outlet)},
        valves={"gate": link("e", "f"), "shut": link("c", "f", open=False)},
        check_valves={"around": link("a", "b")},
    )


def test_only_the_running_compressor_adds_energy(tmp_path):
    analysis, steady = gasfmu.analyze(stations(), tmp_path), gasfmu.steady(stations())
    devices = analysis.devices()
    assert list(devices.index[~devices["passive"]]) == ["lift"]
    assert (devices["port_power"].drop("lift") <= 1e-6).all()
    assert devices["port_power"]["lift"] == pytest.approx(0.2 * steady["a.p"][0] * 20, rel=1e-5)
    assert devices["shaft_power"]["lift"] == pytest.approx(steady["lift.power"][0])
    system = analysis.port_hamiltonian()
    ports = dict(zip(system.inputs, system.u * (system.G.T @ system.Q @ system.x), strict=True))
    for name, power in devices["port_power"].items():
        assert ports[f"{name}.q"] == pytest.approx(power, abs=1e-3)
    assert "energy can enter at lift." in (tmp_path / "report.html").read_text("utf-8")
    assert (tmp_path / "devices.csv").is_file()


@pytest.mark.parametrize(
    ("settings", "passive"),
    [
        ({"bypass": True}, True),
        ({"ratio": 1.2, "running": False}, True),
        ({"ratio": 1.2, "max_power": 0}, True),
        ({"outlet_pressure": 45e5}, False),  # It idles, but starts once the inlet falls.
    ],
)
def test_passivity_follows_the_set_points(settings, passive):
    assert gasfmu.analyze(stations(**settings)).devices()["passive"]["lift"] == passive


def test_the_energy_balance_closes():
    case = stations(ratio=gasfmu.Profile([0, 1800], [1.2, 1.3]))
    runs = [gasfmu.run(case, engine="network", energy=True, step=h).balance for h in (20, 10)]
    coarse, fine = (abs(x["energy_residual"]).max() / x["energy_dissipated"][-1] for x in runs)
    assert fine < 1e-3 and coarse / fine > 3
    assert abs(runs[1]["energy_devices"][-1]) > runs[1]["energy_dissipated"][-1]


@pytest.mark.parametrize(
    ("name", "key", "value", "change"),
    [
        ("lift.ratio", "ratio", 1.2, 1e-3),
        ("drop.outlet_pressure", "outlet", 40e5, 1e3),
        ("s.pressure", "supply", 50e5, 1e3),
        ("g.injection", "demand", 20.0, -0.02),
    ],
)
def test_static_gains_match_differences_of_steady_states(name, key, value, change):
    outputs = ["b.p", "d.p", "g.p", "gate.q", "lift.power"]
    linear = gasfmu.analyze(stations()).linearize(name, outputs)
    up, down = (gasfmu.steady(stations(**{key: value + x})) for x in (change, -change))
    expected = np.array([up[x][0] - down[x][0] for x in outputs]) / 2
    found = linear.frequency_response(0.0).real.ravel() * abs(change)
    assert found / linear.y == pytest.approx(expected / linear.y, rel=1e-3, abs=1e-8)


def test_the_reported_response_is_not_that_of_nodes_behind_a_regulator(tmp_path):
    gasfmu.analyze("region", tmp_path)
    header, first = (tmp_path / "frequency_response.csv").read_text().splitlines()[:2]
    assert header.split(",")[1] == "works.p/works.injection gain"
    assert min(map(float, first.split(",")[1::2])) > 1e3
