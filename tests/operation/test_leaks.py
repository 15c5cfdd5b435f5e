"""Leaks, vents and ruptures."""

import math

import numpy as np
import pytest
from ideal_gas import C2, DENSITY, KAPPA, capacity, choked_flow, ideal_case, line, pipe_flow
from pytest import approx
from scipy.optimize import brentq

import gasfmu
from gasfmu import Case, CaseError

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")


def vented(p=60e5, stop="10 min", **keys):
    return ideal_case(
        stop,
        simulation={"step": 10},
        nodes={"tank": {"volume": 100.0, "initial_pressure": p}},
        leaks={"vent": {"node": "tank", "diameter": 0.04} | keys},
    )


def test_a_choked_hole_empties_a_tank_exponentially(engine):
    results = gasfmu.run(vented(discharge_coefficient=0.6), engine=engine)
    p = 60e5 * np.exp(-0.6 * choked_flow(1, 0.04) / capacity(100) * results.time)
    assert results["tank.p"] == approx(p, rel=1e-4)
    assert results["vent.q"] == approx(0.6 * choked_flow(p, 0.04), rel=1e-4)
    assert results["vent.lost"] == approx(capacity(100) * (60e5 - p), rel=1e-4)
    assert results["vent.lost"] == approx(results.balance["left"])


def test_a_tank_ends_at_the_pressure_of_the_air(engine):
    results = gasfmu.run(vented(stop="2 h"), engine=engine)
    assert results["tank.p"][-1] == approx(101325, abs=5)
    assert results["tank.p"].min() > 101320


def test_below_the_critical_ratio_it_is_a_nozzle():
    ratio = 101325 / 1.5e5
    work = 2 * KAPPA / (KAPPA - 1) * (ratio ** (2 / KAPPA) - ratio ** (1 + 1 / KAPPA))
    case = vented().with_(nodes={"tank": {"pressure": 1.5e5, "initial_pressure": None}})
    flow = math.pi / 4 * 0.04**2 * 1.5e5 * math.sqrt(work / C2) / DENSITY
    assert gasfmu.steady(case)["vent.q"] == approx(flow)


def test_water_follows_torricelli():
    case = Case(
        gas={"preset": "water"},
        nodes={"main": {"pressure": "4 barg"}},
        leaks={"hole": {"node": "main", "diameter": 0.01}},
    )
    flow = math.pi / 4 * 1e-4 * math.sqrt(2 * 4e5 / case.gas.rho_n)
    assert gasfmu.steady(case)["hole.q"] == approx(flow, rel=1e-3)


def leaking(**keys):
    return ideal_case(
        nodes={"entry": {"pressure": 60e5}, "town": {"demand": 50.0}},
        pipes={"main": line("entry", "town")},
        leaks={"hole": {"pipe": "main", "at": "12 km", "diameter": 0.06} | keys},
    )


@pytest.mark.parametrize("at", [0.0, 12e3, 40e3, 50e3])
def test_a_leak_sits_anywhere_along_a_pipe(engine, at):
    results = gasfmu.run(leaking(at=at), engine=engine, stop="10 min")
    p = brentq(lambda p: pipe_flow(60e5, p, at or 1e-6) - 50 - choked_flow(p, 0.06), 1e5, 60e5)
    assert results["hole.q"] == approx(choked_flow(p, 0.06), rel=1e-4)
    drop = (50 / pipe_flow(1, 0, 1)) ** 2 * (50e3 - at)
    assert results["town.p"] == approx(math.sqrt(p**2 - drop), rel=1e-5)
    assert results["main.q"] == approx(50 + (at > 25e3) * choked_flow(p, 0.06), rel=1e-4)


def test_a_shut_pipe_loses_just_its_own_gas(engine):
    case = leaking(diameter=0.2).with_({"pipes.main.open": False, "nodes.town.demand": 0.0})
    case = case.with_({"leaks.hole.open": [[0, False], [60, True]]})
    results = gasfmu.run(case, engine=engine, stop="12 h")
    assert results["hole.lost"][-1] == approx(capacity(math.pi / 16 * 50e3) * (60e5 - 101325), 1e-4)
    assert results["town.p"] == approx(60e5)


def test_a_rupture_loses_what_a_choked_resistor_passes():
    """Both ends of a pipe of 0.8 m blow out. The resistor's total is from the balance."""
    nodes = {"entry": {"pressure": 70e5}, "city": {"demand": 100.0, "curtail_below": 2e5}}
    opens, gas = [[0, False], [600, True]], {"preset": "methane", "temperature": "10 °C"}
    shared = {"gas": gas, "defaults": {"diameter": 0.8, "roughness": 2e-5}}
    torn = Case(
        nodes=nodes,
        pipes={"main": line("entry", "city", 120e3)},
        leaks={"hole": {"pipe": "main", "at": 48e3, "diameter": 1.131, "open": opens}},
        **shared,
    )
    built = Case(
        nodes=nodes | {"hole": {}, "torn": {}, "air": {"pressure": 101325.0}},
        pipes={"up": line("entry", "hole", 48e3), "down": line("hole", "city", 72e3)},
        valves={"burst": {"from": "hole", "to": "torn", "open": opens}},
        resistors={"jet": {"from": "torn", "to": "air", "drag_factor": 1, "diameter": 1.131}},
        **shared,
    )
    leak, jet = (gasfmu.run(x, stop="1 h") for x in (torn, built))
    served = 100 * 3600 - jet["city.unserved_volume"][-1]
    assert leak["hole.lost"][-1] == approx(jet.balance["left"][-1] - served, rel=2e-3)


def test_hydrogen_escapes_faster_by_its_speed_of_sound():
    blend = Case(
        gases={"green": "hydrogen"},
        nodes={"entry": {"pressure": 30e5, "feed": "green"}},
        leaks={"hole": {"node": "entry", "diameter": 0.01}},
    )
    pure = blend.with_({"nodes.entry.feed": None}, gases=None, gas={"preset": "hydrogen"})
    assert gasfmu.steady(blend)["hole.q"] == approx(gasfmu.steady(pure)["hole.q"], rel=3e-3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"at": "51 km"}, 'leaks.hole.at: 51000 m lies beyond the end of the pipe "main"; give at'),
        ({"at": None}, "leaks.hole: say where it is"),
        ({"node": "town"}, "leaks.hole: say where it is"),
        ({"pipe": "mian"}, 'leaks.hole.pipe: .*did you mean "main"'),
        ({"diameter": None}, 'leaks.hole: "diameter" is missing'),
    ],
)
def test_a_bad_leak_is_refused(keys, message):
    with pytest.raises(CaseError, match=message):
        leaking(**keys)
