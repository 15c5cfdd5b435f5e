"""Snapshots that release 3b190fc wrote go on as they did there.

Each was taken after an hour, from a line with a compressor and a regulator, with a held set-point
and an event still to come. `reached.json` holds what that release gave at once, and one and two
hours later. The explicit ones are of the example `triangle`.
"""

import json
from pathlib import Path

import pytest

import gasfmu

STORED = Path(__file__).parent / "stored/3b190fc"
REACHED = json.loads((STORED / "reached.json").read_text(encoding="utf-8"))


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize("name", REACHED)
def test_it_resumes_where_it_was_and_reaches_the_released_values(name):
    with gasfmu.Simulation(gasfmu.Snapshot.load(STORED / f"{name}.json")) as sim:
        for time, values in REACHED[name].items():
            tolerance = 1e-10 if sim.time == float(time) else 1e-4
            sim.run(float(time))
            found = {column: sim[column] for column in values}
            assert found == pytest.approx(values, rel=tolerance, abs=tolerance / 10), time
