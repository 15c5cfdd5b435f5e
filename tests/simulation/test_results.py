"""Results belong to their own run."""

import pytest
from cases import line

import gasfmu
from gasfmu.simulation import recorder


def run(demand, folder):
    return gasfmu.run(line(demand=demand), folder, engine="network", stop=120)


def test_a_second_run_into_the_folder_leaves_the_first_results_alone(tmp_path):
    first, second = run(10, tmp_path), run(20, tmp_path)
    assert (first["b.q"][0], second["b.q"][0]) == (-10, -20)


def test_large_results_that_were_overwritten_say_so(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "LARGE_TABLE", 0)
    first, second = run(10, tmp_path), run(20, tmp_path)
    assert second["b.q"][0] == -20
    with pytest.raises(gasfmu.CaseError, match="has changed since this run"):
        first["b.q"]


def test_the_results_of_a_running_simulation_do_not_grow():
    with gasfmu.Simulation(line(), engine="network") as sim:
        sim.run(120)
        early = sim.results()
        sim.run(600)
    assert list(early.time) == [0, 60, 120]
