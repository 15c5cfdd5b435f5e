"""Named variants, factors on the flows, and what a variant keeps of an operated network."""

import subprocess
import sys

import pandas as pd
import pytest

import gasfmu


@pytest.fixture
def case():
    return gasfmu.Case(
        gas={"compressibility": 1, "temperature": "0 °C"},
        simulation={"stop": "1 h"},
        nodes={
            "entry": {"pressure": "50 bar"},
            "town": {"demand": "10 Nm3/s", "volume": "1013.25 m3", "min_pressure": "45 bar"},
            "field": {"injection": [["0 h", "2 Nm3/s"], ["1 h", "2 Nm3/s"]]},
        },
        valves={"v": {"from": "entry", "to": "town"}, "w": {"from": "field", "to": "entry"}},
    )


def test_named_variants_scale_demands_and_injections_apart(case, tmp_path):
    named = {
        "usual": {},
        "cold": {"scale.demand": 1.5},
        "both": {"scale": 2, "scale.injection": 3},
    }
    vary = {"nodes.entry.pressure": ["50 bar", "40 bar"], **named}
    table = gasfmu.sweep(case, vary, tmp_path, workers=1)
    assert table["name"].tolist() == ["usual", "usual", "cold", "cold", "both", "both"]
    runs = [gasfmu.Results.read(tmp_path / folder) for folder in table["folder"]]
    assert [x["entry.q"][-1] for x in runs[::2]] == pytest.approx([10 - 2, 15 - 2, 20 - 12])
    assert table["violated"].tolist() == ["", "town.min_pressure"] * 3
    assert runs[0].violations.empty
    assert runs[1].violations["margin"].tolist() == pytest.approx([-5e5], abs=1)


def test_paths_reach_what_operates_a_network_and_a_variant_keeps_its_events(case, tmp_path):
    operated = case.with_(
        storages={"s": {"node": "field", "volume": 1e5, "initial_pressure": "90 bar"}},
        leaks={"hole": {"node": "entry", "diameter": "1 mm"}},
        rules={"trip": {"when": "town.p", "above": "40 bar", "set": {"v.open": True}}},
    )
    changes = {
        "storages.s.flow": 3.0,
        "storages.s.max_withdrawal": [["0 bar", "1 Nm3/s"], ["200 bar", "1 Nm3/s"]],
        "leaks.hole.diameter": "2 mm",
        "rules.trip.delay": "10 min",
        "rules.trip.set.v.open": False,
        "nodes.town.curtail_below": "44 bar",
    }
    table = gasfmu.sweep(operated, [changes], tmp_path, workers=1)
    run = gasfmu.Results.read(tmp_path / table["folder"][0])
    assert run["s.q"][-1] == pytest.approx(1)
    # A bar in the town is 1000 Nm³, which last 100 s.
    times = run.events.groupby("name")["time"].min()
    assert times[["trip", "town"]].tolist() == pytest.approx([600, 1200], abs=1)
    assert table["unserved"][0] == pytest.approx(10 * 2400, rel=1e-3)
    assert 1100 <= table["first_violation"][0] <= 1160
    for path, message in [
        ("leaks.hole.diamter", 'did you mean "diameter"'),
        ("rules.trip.set.v.opne", 'did you mean "v.open"'),
        ("scale.demands", 'did you mean "scale.demand"'),
    ]:
        with pytest.raises(gasfmu.CaseError, match=message):
            gasfmu.sweep(operated, {path: [1]})
    with pytest.raises(gasfmu.CaseError, match='the variant "cold" sets it too'):
        gasfmu.sweep(operated, {"cold": {"scale": 2}, "scale": [1, 3]})


def test_the_command_takes_named_variants(case, tmp_path):
    gasfmu.save(case, tmp_path / "case.toml")
    variants = ["usual", "low:nodes.entry.pressure=40bar", "low:scale.demand=2"]
    command = ["sweep", "case.toml", "--workers=1", *(f"--variant={x}" for x in variants)]
    subprocess.run([sys.executable, "-m", "gasfmu", *command], cwd=tmp_path, check=True)
    table = pd.read_csv(tmp_path / "sweep/sweep.csv")
    assert table[["name", "violations"]].to_numpy().tolist() == [["usual", 0], ["low", 1]]
    low = gasfmu.Results.read(tmp_path / "sweep" / table["folder"][1])
    assert low["entry.q"][-1] == pytest.approx(18)
