"""Grids and cases that several tests share."""

import pytest

import gasfmu

pandapower = pytest.importorskip("pandapower")


def feeder():
    """Two 20 kV buses, with a drive and a town at the far one."""
    net = pandapower.create_empty_network()
    slack, far = pandapower.create_bus(net, 20), pandapower.create_bus(net, 20, name="far")
    pandapower.create_ext_grid(net, slack)
    pandapower.create_line_from_parameters(net, slack, far, 10, 0.2, 0.35, 0, 1)
    for name in ("drive", "town"):
        pandapower.create_load(net, far, 1, name=name)
    return net


def station(**simulation):
    return gasfmu.Case(
        simulation={"stop": "2 h", **simulation},
        defaults={"length": "50 km", "diameter": 0.8, "roughness": "0.02 mm"},
        nodes={"a": {"pressure": "50 bar"}, "in": {}, "out": {}, "b": {"demand": 150}},
        pipes={"first": {"from": "a", "to": "in"}, "second": {"from": "out", "to": "b"}},
        compressors={"station": {"from": "in", "to": "out", "outlet_pressure": "65 bar"}},
    )


def station_on_feeder(grid, **simulation):
    """A compressor whose drive is limited by the voltage that its own load lowers."""
    links = {
        "station.power": "drive.shaft_power",
        "drive.max_shaft_power": "station.max_power",
        "drive.power": "grid.load.drive.p",
        "drive.reactive_power": "grid.load.drive.q",
        "grid.bus.far.v": "drive.voltage",
    }
    drive = {"rating": "8 MW", "voltage_derate": 0.92, "voltage_stop": 0.88}
    return station(**simulation).with_(
        fmus={
            "drive": {"component": "CompressorDrive", "parameters": drive},
            "grid": {"path": grid, "inputs": {"load.town.p": [[0, "1 MW"], ["1 h", "13 MW"]]}},
        },
        connections=[{"from": source, "to": target} for source, target in links.items()],
    )
