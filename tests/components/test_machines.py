"""Machines and drives against closed forms, in every back end."""

import json
import math

import fmpy
import numpy as np
import pytest
from components.machines import (
    DENSITY,
    FAN,
    INLET,
    NET_HEAT,
    PISTON,
    RHO_N,
    line,
    outlet,
    standard,
    station,
)
from pytest import approx
from scipy.integrate import trapezoid
from shared_data import data
from solver.backends import ENGINES, Bench

import gasfmu
from gasfmu.components import MachineCompressor
from gasfmu.components.device import DeviceMode
from gasfmu.components.machine_compressor import machine_of
from gasfmu.fmi.build import unpacked_fmu
from gasfmu.physics.machine import Duty, net_calorific_value

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
WEAK = FAN | {"available_power": [5000, 0, 0, -50, 0, 0, 0, 0, 0]}
SWING = gasfmu.Profile([0, 3600, 7200, 10800], [150, 60, 240, 150])


def first_row(results):
    row = {name: results[name][0] for name in results}
    return row | {"c.mode": DeviceMode(int(row.get("c.mode", 0))).name}


def check(row, expected, rel=1e-4):
    wanted = {k: x if isinstance(x, str) else approx(x, rel, 1e-6) for k, x in expected.items()}
    assert {name: row[name] for name in expected} == wanted


@pytest.mark.parametrize("units", [1, 3])
@pytest.mark.parametrize(
    ("asked", "keys", "mode", "flow", "head", "lift"),
    [
        ((3, 30e3), {}, "holding", 3, 30e3, 30e3),
        ((1, 28e3), {}, "surge", 2, 28e3, 28e3),
        ((5, 10e3), {}, "choke", 5, 25e3, 10e3),
        ((2, 5e3), {}, "min_speed", 2, 14e3, 5e3),
        ((1, 5e3), {}, "min_speed", 1.5, 15750, 5e3),
        ((4, 70e3), {}, "max_speed", 4, 56e3, 56e3),
        ((2, 70e3), {}, "max_speed", 3, 63e3, 63e3),
        ((3, 30e3), {"machine": WEAK, "ambient_temperature": "0 °C"}, "holding", 3, 30e3, 30e3),
        ((3, 30e3), {"machine": WEAK, "ambient_temperature": "40 °C"}, "drive_power", 3, 2e4, 2e4),
        ((1, 40e3), {"machine": FAN | {"available_power": "2.8 MW"}}, "drive_power", 2, 28e3, 28e3),
    ],
)
def test_a_turbo_machine_runs_inside_its_envelope(asked, keys, mode, flow, head, lift, units):
    results = gasfmu.steady(station(units * asked[0], asked[1], units=units, **keys))
    power = DENSITY * flow * head / 0.8
    fuel = units * (3e6 + 2.5 * power)
    expected = {
        "c.mode": mode,
        "b.p": outlet(lift),
        "c.speed": math.sqrt((head + 1000 * flow**2) / 5),
        "c.head": head,
        "c.efficiency": 0.8,
        "c.recycle": units * standard(flow - asked[0]),
        "c.power": units * power,
        "c.fuel_power": fuel,
    }
    check(row := first_row(results), expected)
    check(row, {"c.fuel": fuel / NET_HEAT, "a.q": row["c.q"] + fuel / NET_HEAT}, rel=1e-3)


@pytest.mark.parametrize(
    ("asked", "more", "mode", "flow", "head"),
    [
        ((2, 30e3), {}, "holding", 2, 30e3),
        ((0.4, 30e3), {}, "min_speed", 1, 30e3),
        ((2, 30e3), {"max_torque": "70 kN*m"}, "max_torque", 2, math.tau * 7e4 * 0.9 / 0.5 / 40),
        ((2, 30e3), {"max_ratio": outlet(2e4) / INLET}, "max_ratio", 2, 20e3),
        ((2, 30e3), {"available_power": [0, 8, 0]}, "drive_power", 2, 8e3 * 240 * 0.9 / 80),
    ],
)
def test_a_piston_machine_runs_inside_its_envelope(asked, more, mode, flow, head):
    row = first_row(gasfmu.steady(station(*asked, PISTON | more)))
    power = DENSITY * flow * head / 0.9
    check(row, {"c.mode": mode, "b.p": outlet(head), "c.speed": flow / 0.5, "c.power": power})
    check(row, {"c.recycle": standard(flow - asked[0]), "c.fuel": 0, "c.fuel_power": power / 0.95})


@pytest.mark.parametrize(
    ("machine", "mode", "flow"), [(FAN, "choked", 6), (PISTON, "max_speed", 3)]
)
def test_between_two_supplies_a_machine_passes_its_greatest_flow(machine, mode, flow):
    case = station(0, 30e3, machine, outlet_pressure=None, ratio=1.3)
    row = first_row(gasfmu.steady(case.with_(nodes={"b": {"demand": None, "pressure": 52e5}})))
    check(row, {"c.mode": mode, "c.q": standard(flow)})


@pytest.mark.parametrize(
    ("flow", "keys"),
    [
        (3, {"bypass": True}),
        (3, {"max_power": 0}),
        (3, {"outlet_pressure": 40e5}),
        (7, {}),
        (0, {"running": False}),
    ],
)
def test_a_machine_that_stands_still_burns_nothing(flow, keys):
    row = first_row(gasfmu.steady(station(flow, 30e3, **keys)))
    check(row, dict.fromkeys(("c.fuel", "c.power", "c.speed", "c.recycle"), 0) | {"b.p": INLET})


@pytest.mark.parametrize(
    ("machine", "head"), [(FAN, 63e3), (FAN | {"available_power": 2.8e6}, 28e3)]
)
def test_an_idle_outlet_starts_at_what_the_machine_reaches(machine, head):
    check(first_row(gasfmu.steady(station(0, 70e3, machine))), {"b.p": outlet(head)})


def test_a_drive_that_is_cut_off_goes_out():
    case = line(0).with_({"pipes.in.open": [[0, True], [600, False]]})
    results = gasfmu.run(case)
    assert results["c.fuel"][0] > 0.1
    assert results["c.fuel"][-1] == approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "efficiency", "burns"),
    [
        ({"machine": None, "drive": "gas", "drive_efficiency": 0.3}, 0.3, True),
        ({"machine": None, "drive": "electric"}, 0.95, False),
        ({"drive_efficiency": 0.3}, 0.3, True),
        ({"drive": "electric", "drive_efficiency": 0.9}, 0.9, False),
    ],
)
def test_a_drive_takes_the_power_over_its_efficiency(keys, efficiency, burns):
    taken = DENSITY * 3 * 30e3 / 0.8 / efficiency
    expected = {"c.fuel_power": taken, "c.fuel": burns * taken / NET_HEAT}
    check(first_row(gasfmu.steady(station(3, 30e3, **keys))), expected, rel=1e-3)


@pytest.mark.parametrize(
    ("gross", "net", "molar_mass", "rel"),
    [
        (890.58, 802.55, 16.0425, 1e-4),
        (285.83, 241.82, 2.0159, 1e-4),
        (0.85 * 890.58, 0.85 * 802.55, 0.85 * 16.0425 + 0.15 * 28.0134, 1e-4),
        (957.59, 865.16, 17.4452, 1e-3),  # Methane with 10 % of ethane.
        (534.35, 481.53, 27.2293, 1e-2),  # Methane with 40 % of carbon dioxide.
    ],
)
def test_the_net_calorific_value(gross, net, molar_mass, rel):
    found = net_calorific_value(1e6 * gross / molar_mass, 8314.4626 / molar_mass)
    assert found == approx(1e6 * net / molar_mass, rel=rel)


@pytest.mark.parametrize("engine", ["network", "fmu"])
@pytest.mark.parametrize("keys", [{}, {"machine": None, "drive": "gas"}])
def test_the_fuel_follows_a_tracked_gas(engine, keys):
    case = (
        line(150, outlet_pressure=56e5, **keys)
        .with_(gas=None)
        .with_(
            {"nodes.s.feed.h2": gasfmu.Profile([0, 600], [0, 0.2])},
            gases={"h2": {"preset": "hydrogen"}},
        )
    )
    results = gasfmu.run(case, engine=engine)
    heats = results["c.fuel_power"] / results["c.fuel"]
    assert heats[[0, -1]] == approx([35.88e6, 0.8 * 35.88e6 + 0.2 * 10.78e6], rel=2e-3)


@pytest.mark.parametrize("backend", [*ENGINES, "export-native"])
def test_every_back_end_goes_from_surge_to_the_drives_limit(backend, tmp_path):
    demand = gasfmu.Profile([0, 60, 120], standard(np.array([2, 2, 3])))
    case = station(0, 28e3, WEAK, units=[[0, 2], [90, 1]], ambient_temperature="40 °C")
    case = case.with_({"nodes.b.demand": demand, "nodes.b.volume": 50})
    outcome = Bench(tmp_path).outcome(backend, case.with_({"compressors.c.max_power": 9e6}))
    assert not outcome.failure
    first, last = ({name: x[i] for name, x in outcome.columns.items()} for i in (0, -1))
    check(first, {"c.recycle": standard(2), "c.power": 5.6e6, "c.mode": DeviceMode.surge})
    check(last, {"b.p": outlet(20e3), "c.power": 3e6, "c.mode": DeviceMode.drive_power})


def test_the_gas_gains_the_work_of_the_machine_and_not_that_of_the_recycle():
    """At the same head and efficiency, a machine in surge heats as a plain compressor does."""
    cases = (station(1, 28e3, x).with_(gas=None, simulation={"thermal": True}) for x in (FAN, None))
    machine, plain = (first_row(gasfmu.steady(case)) for case in cases)
    assert machine["c.mode"] == "surge"
    assert machine["b.T"] == approx(plain["b.T"], abs=1e-3)
    assert machine["b.T"] > machine["a.T"] + 10


def test_a_run_tells_the_modes_and_keeps_its_books():
    results = gasfmu.run(line(SWING), step=30)
    assert list(results.events["event"])[:2] == ["surge", "holding"]
    left = trapezoid(results["c.fuel"] - results["t.q"], results.time)
    assert results.balance["left"][-1] == approx(left, rel=1e-5)
    assert abs(results.balance["residual"]).max() < 1e-9 * left


def test_a_rule_stops_a_machine_by_its_speed():
    rule = {"when": "c.speed", "above": "5400 rpm", "set": {"c.bypass": True}}
    results = gasfmu.run(line(SWING).with_(rules={"trip": rule}), step=30)
    assert results["c.speed"].max() == approx(90, rel=2e-3)
    assert results["c.fuel"][-1] == 0


def test_the_limits_of_the_station_come_first():
    case = station(0, 30e3, max_flow=standard(1))
    case = case.with_(nodes={"b": {"demand": None, "pressure": outlet(28e3)}})
    check(first_row(gasfmu.steady(case)), {"c.mode": "max_flow", "c.recycle": standard(1)})
    row = first_row(gasfmu.steady(station(3, 30e3, max_power=3e6)))
    check(row, {"c.mode": "max_power", "b.p": outlet(20e3)})


@pytest.mark.parametrize("keys", [{}, {"machine": WEAK}, {"outlet_pressure": 90e5}])
def test_derivatives_agree_with_differences(keys):
    case = line(SWING, ambient_temperature=300, **keys).with_(simulation={"fixed_step": True})
    values = {"nodes.s.pressure": INLET, "compressors.c.ambient_temperature": 300}
    values["compressors.c.outlet_pressure"] = keys.get("outlet_pressure", 62e5)
    for column, time in (("c.fuel", 3600), ("t.p", 7200)):
        found = gasfmu.gradient(case, {column: {time: 1}}, list(values))
        for path, x in values.items():
            up, down = (gasfmu.run(case.with_({path: x * k})) for k in (1.0001, 0.9999))
            slope = (up[column] - down[column])[time // 300] / 2e-4
            assert found[path] * x == approx(slope, rel=1e-3, abs=1e-5 * found.value)


@pytest.mark.parametrize("runtime", ["python", "native"])
@pytest.mark.parametrize(
    ("head", "more", "flow"), [(56e3, {}, 4), (30e3, {}, 6), (30e3, {"max_power": 4.5e6}, 3)]
)
def test_the_lone_fmu_finds_its_flow_from_the_pressures(head, more, flow, runtime):
    gas = station(0, 0).gas
    names = ("temperature", "compressibility", "isentropic_exponent", "standard_density")
    values = {f"gas.{name}": getattr(gas, name) for name in names}
    values |= {"pa": INLET, "pb": outlet(head), "ratio": 2} | more
    folder = str(unpacked_fmu(MachineCompressor(), runtime))
    rows = fmpy.simulate_fmu(folder, start_values=values, stop_time=1, output_interval=1)
    assert rows["q"][-1] == approx(standard(flow), rel=1e-4)


@pytest.mark.parametrize(
    ("duty", "outside"),
    [
        ((3, 30e3), set()),
        ((1.9, 28e3), {"surge"}),
        ((5, 24e3), {"choke"}),
        ((2, 13e3), {"min_speed"}),
        ((3.1, 63e3), {"max_speed", "max_head"}),
        ((5, 45e3), {"drive_power"}),
    ],
)
def test_the_margins_name_the_bounds_that_a_duty_breaks(duty, outside):
    machine = machine_of(station(0, 0).elements["c"].values)
    margins = machine.margins(Duty(*duty, DENSITY), 298.15)
    assert {name for name, x in margins.items() if x < 0} == outside


def test_the_gaslib_machines_meet_their_references():
    modes = {"speed_max": "max_speed", "power": "drive_power"}
    for case in json.loads(data("reference/machines.json").read_text())["cases"]:
        given, expected = case["inputs"], case["expected"]
        file = {"file": data(f"gaslib/{case['file']}"), "station": case["station"]}
        keys = {"outlet_pressure": given["p_out"], "ambient_temperature": given["ambient"]}
        network = station(0, 0, file | {"name": case["machine"]}, **keys).with_(
            {"nodes.a.pressure": given["p_in"], "nodes.b.demand": given["flow"] / RHO_N},
            gas={
                "temperature": given["t_in"],
                "specific_gas_constant": given["gas_constant"],
                "compressibility": given["z_in"],
                "isentropic_exponent": given["kappa"],
            },
        )
        row = first_row(gasfmu.steady(network))
        if expected["inside"]:
            own = {f"c.{key}": expected[key] for key in ("efficiency", "head", "fuel_power")}
            check(
                row, own | {"c.speed": expected["speed"] / 60, "c.power": expected["shaft_power"]}
            )
        assert [row["c.mode"]] == ([modes.get(x, x) for x in expected["violated"]] or ["holding"])


@pytest.mark.parametrize("seed", range(12))
def test_a_restart_against_any_pressure_is_solved(seed):
    random = np.random.default_rng(seed)
    keys = {"running": [[0, True], [3000, False], [6000, True]], "outlet_pressure": 80e5}
    case = line(None, max_power=10 ** random.uniform(5.5, 7), **keys)
    end = gasfmu.Profile([0, 6000, 14400], INLET * random.uniform(0.9, 1.4, 3))
    results = gasfmu.run(case.with_({"nodes.t.pressure": end}))
    assert results["c.power"].max() <= case.elements["c"].values["max_power"] * (1 + 1e-9)
    assert results["c.speed"].max() <= 120 * (1 + 1e-9)
