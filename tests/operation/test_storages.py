"""Storages, and nodes that start at their own pressure."""

import numpy as np
import pytest
from ideal_gas import capacity, events_of, ideal_case, line, pipe_flow
from pytest import approx

import gasfmu
from gasfmu import CaseError

pytestmark = pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")

VOLUME = 2e4


def with_cavern(**keys):
    cavern = {"node": "city", "volume": VOLUME, "initial_pressure": 140e5, "flow": 20.0} | keys
    return ideal_case(
        "12 h",
        nodes={"entry": {"pressure": 60e5}, "city": {"demand": 50.0}},
        pipes={"main": line("entry", "city")},
        storages={"cavern": cavern},
    )


def test_it_starts_at_its_own_pressure_beside_a_steady_network_and_is_no_linepack(engine):
    results = gasfmu.run(with_cavern(), engine=engine)
    assert pipe_flow(60e5, results["city.p"][0]) == approx(30, rel=1e-4)
    assert results["cavern.p"] == approx(140e5 - 20 * results.time / capacity(VOLUME))
    assert results["cavern.stored"] == approx(capacity(VOLUME) * results["cavern.p"])
    without = with_cavern().with_({"storages.cavern": None, "nodes.city.demand": 30.0})
    assert results["linepack"] == approx(gasfmu.steady(without)["linepack"][0], rel=1e-5)
    assert results.balance["stored"][-1] == approx(-20 * 43200, rel=1e-6)
    assert abs(results.balance["residual"]).max() < 1e-4


def test_a_cavern_on_a_linear_curve_decays(engine):
    case = with_cavern(flow=100.0, max_withdrawal=[[50e5, 0.0], [150e5, 50.0]])
    results = gasfmu.run(case, engine=engine)
    decay = np.exp(-50 / 100e5 / capacity(VOLUME) * results.time)
    assert results["cavern.p"] == approx(50e5 + 90e5 * decay, rel=1e-6)
    assert results["cavern.q"] == approx(45 * decay, rel=1e-5)
    assert events_of(results, "cavern") == [(0, "max_withdrawal")]


def test_injection_follows_its_curve_until_the_storage_is_full(engine):
    curve = [[140e5, 20.0], [180e5, 0.0]]
    case = with_cavern(flow=-100.0, max_injection=curve, max_pressure=160e5)
    results = gasfmu.run(case, engine=engine)
    rate = 20 / 40e5 / capacity(VOLUME)
    expected = np.minimum(180e5 - 40e5 * np.exp(-rate * results.time), 160e5)
    assert results["cavern.p"] == approx(expected, rel=1e-4)
    assert events_of(results, "cavern")[-1] == (approx(np.log(2) / rate, abs=60), "full")


def test_without_a_curve_it_gives_gas_only_down_to_the_networks_pressure():
    results = gasfmu.run(with_cavern(initial_pressure=70e5))
    assert results["cavern.p"][-1] == approx(results["city.p"][-1], abs=10)
    assert events_of(results, "cavern")[0][1] == "empty"


def test_it_keeps_to_the_curtailing_pressure_of_its_node():
    case = with_cavern(flow=-500.0).with_(
        {"nodes.city.curtail_below": 50e5, "nodes.city.demand": 0}
    )
    assert gasfmu.steady(case)["cavern.q"] == approx(-pipe_flow(60e5, 50e5), rel=1e-4)


def test_it_keeps_its_own_mix(engine):
    flow = {"points": [[0, -20.0], [21600, 20.0]], "interpolation": "step"}
    case = with_cavern(flow=flow).with_(
        {"storages.cavern.shares": {"green": 0.5}}, gases={"green": "hydrogen"}
    )
    results = gasfmu.run(case, engine=engine)
    filling, stored = results.time <= 21600, results["cavern.stored"]
    diluted = 0.5 * stored[0] / (stored[0] + 20 * np.minimum(results.time, 21600))
    assert results["cavern.share.green"] == approx(diluted, rel=2e-3)
    assert results["city.share.green"][filling] == approx(0, abs=1e-9)
    assert results["city.share.green"][-1] == approx(diluted[-1] * 20 / 50, rel=5e-3)


def test_a_node_with_a_volume_may_start_at_its_own_pressure_alone(engine):
    case = with_cavern().with_(
        {"storages.cavern": None},
        nodes={"tank": {"volume": VOLUME, "initial_pressure": 140e5}},
        compressors={"well": {"from": "tank", "to": "city", "flow": 20.0}},
    )
    results = gasfmu.run(case, engine=engine, stop="1 h")
    assert pipe_flow(60e5, results["city.p"][0]) == approx(30, rel=1e-4)
    assert results["tank.p"] == approx(140e5 - 20 * results.time / capacity(VOLUME))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"max_withdrawal": [[90e5, 0], [60e5, 9]]}, "max_withdrawal: point 2: .* must rise"),
        ({"max_withdrawal": [[60e5, 9], [90e5, 0]]}, "max_withdrawal: point 2: the flow falls"),
        ({"node": "cty"}, 'storages.cavern.node: .*did you mean "city"'),
        ({"volume": None}, 'storages.cavern: "volume" is missing'),
        ({"shares": {"green": 0.1}}, "storages.cavern.shares: it needs a gas to track"),
    ],
)
def test_a_bad_storage_is_refused(keys, message):
    with pytest.raises(CaseError, match=message):
        with_cavern(**keys)
