"""A compressor whose drive is limited by the voltage that its own load lowers."""

import pytest

import gasfmu

pandapower = pytest.importorskip("pandapower")


def test_a_steep_loop_through_a_grid_settles(tmp_path):
    net = pandapower.create_empty_network()
    slack, far = pandapower.create_bus(net, 20), pandapower.create_bus(net, 20, name="far")
    pandapower.create_ext_grid(net, slack)
    pandapower.create_line_from_parameters(net, slack, far, 10, 0.2, 0.35, 0, 1)
    for name in ("drive", "town"):
        pandapower.create_load(net, far, 1, name=name)
    grid = gasfmu.wrap_grid(net, tmp_path / "grid.fmu")
    links = {
        "station.power": "drive.shaft_power",
        "drive.max_shaft_power": "station.max_power",
        "drive.power": "grid.load.drive.p",
        "drive.reactive_power": "grid.load.drive.q",
        "grid.bus.far.v": "drive.voltage",
    }
    drive = {"rating": "8 MW", "voltage_derate": 0.92, "voltage_stop": 0.88}
    case = gasfmu.Case(
        simulation={"stop": "2 h", "step": "30 min", "fixed_step": True},
        defaults={"length": "50 km", "diameter": 0.8, "roughness": "0.02 mm"},
        nodes={"a": {"pressure": "50 bar"}, "in": {}, "out": {}, "b": {"demand": 150}},
        pipes={"first": {"from": "a", "to": "in"}, "second": {"from": "out", "to": "b"}},
        compressors={"station": {"from": "in", "to": "out", "outlet_pressure": "65 bar"}},
        fmus={
            "drive": {"component": "CompressorDrive", "parameters": drive},
            "grid": {"path": grid, "inputs": {"load.town.p": [[0, "1 MW"], ["1 h", "13 MW"]]}},
        },
        connections=[{"from": source, "to": target} for source, target in links.items()],
    )
    results = gasfmu.run(case, runtime="python")
    assert not results.warnings
    assert results["station.power"][2:] == pytest.approx(2.30e6, rel=5e-3)
