"""A snapshot goes on with the model and the segments that it was made with.

The stored case names neither, so it took the defaults of its release: `phs`, and three segments
in its 60 km pipe. The pipe feeds a regulator, behind which the load steps up at 1 h and down at
3 h. The snapshots were taken at 1.5 h, while the pipe was emptying. `format1_defaults.json` holds
the linepack at that time, and the pressures that the same release reached from each snapshot.
"""

import json
from pathlib import Path

import pytest

import gasfmu

STORED = Path(__file__).parent / "stored"
REACHED = json.loads((STORED / "format1_defaults.json").read_text(encoding="utf-8"))

pytestmark = pytest.mark.parametrize("engine", ["fmu", "network"])


def resumed(engine):
    return gasfmu.Simulation(gasfmu.Snapshot.load(STORED / f"format1_defaults_{engine}.json"))


def test_it_resumes_with_the_released_model_and_segments(engine):
    with resumed(engine) as sim:
        assert sim.time == 5400
        assert sim.case.simulation.model.name == "phs"
        assert sim.case.elements["line"].segments == 3
        assert sim["linepack"] == pytest.approx(REACHED[engine]["linepack"], rel=1e-12)


def test_it_reaches_the_released_pressures(engine):
    with resumed(engine) as sim:
        for time, pressures in REACHED[engine]["pressures"].items():
            sim.run(float(time))
            assert {name: sim[name] for name in pressures} == pytest.approx(pressures, rel=5e-4)
