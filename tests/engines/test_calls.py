"""What the master asks of its FMUs, and how a run's rows come about."""

from collections import Counter

import numpy as np
import pytest
from cases import triangle
from engines.spy import spy_on

import gasfmu
from gasfmu.engines.instances import Instances


def test_each_fmu_takes_one_step_for_each_of_the_master_and_none_is_rolled_back(monkeypatch):
    calls, each = Counter(), Instances._each

    def counted(self, function, *arguments):
        calls[function.__name__] += len(self.names)
        each(self, function, *arguments)

    spy_on(monkeypatch, "fmi2DoStep", lambda *_: calls.update(["fmi2DoStep"]))
    case = triangle(stop=600, step=60, fixed_step=True)
    with gasfmu.Simulation(case, engine="fmu", runtime="python") as sim:
        monkeypatch.setattr(Instances, "_each", counted)
        sim.run()
    assert calls["fmi2DoStep"] == 10 * (3 + 3)
    assert calls["fmi2GetFMUstate"] == calls["fmi2SetFMUstate"] == 0


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_rows_that_c_takes_by_itself_are_those_of_single_steps(engine):
    options = {"engine": engine, "runtime": "native", "stop": "7 h", "output": 700, "segments": 2}
    at_once = gasfmu.run("region", **options)
    with gasfmu.Simulation("region", **options) as sim:
        sim.run(until=lambda _: False)
    for name, column in sim.results().items():
        np.testing.assert_array_equal(at_once[name], column)
