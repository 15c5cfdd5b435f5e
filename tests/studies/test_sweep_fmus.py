"""Sweeps of a case with an attached FMU file."""

import pickle
import shutil
import zipfile

import pytest

import gasfmu
from gasfmu.components import PowerToGas
from gasfmu.fmi.build import unpacked_fmu
from gasfmu.studies.sweep.job import Job, perform, read_fmus


@pytest.fixture
def case(tmp_path):
    archive = shutil.make_archive(tmp_path / "plant", "zip", unpacked_fmu(PowerToGas(), "python"))
    shutil.move(archive, tmp_path / "plant.fmu")
    return gasfmu.load("triangle").with_(
        simulation={"stop": "10 min"},
        fmus={"p2g": {"path": tmp_path / "plant.fmu", "inputs": {"power_set": "5 MW"}}},
        connections=[{"from": "n3.p", "to": "p2g.p"}],
    )


def job(case):
    return Job(case, read_fmus(case), keep_rows=True)


def test_a_parameter_is_varied_and_a_misspelt_one_refused(case, tmp_path):
    with pytest.raises(gasfmu.CaseError, match='did you mean "rating"'):
        gasfmu.sweep(case, {"fmus.p2g.parameters.ratng": ["1 MW"]})
    vary = {"fmus.p2g.parameters.rating": ["1 MW", "9 MW"]}
    folders = gasfmu.sweep(case, vary, tmp_path, workers=1)["folder"]
    assert [gasfmu.Results.read(tmp_path / x)["p2g.power"][-1] for x in folders] == [1e6, 5e6]


def test_an_attached_fmu_goes_on_through_an_outage(case, tmp_path):
    table = gasfmu.outages(case, "p23", tmp_path / "out", at="5 min", workers=1)
    run = gasfmu.Results.read(tmp_path / "out" / table["folder"][0])
    assert (run.time[0], run["p2g.power"][-1]) == (300, 5e6)
    assert run["p2g.p"][-1] == pytest.approx(run["n3.p"][-1])
    assert run["n3.p"][-1] < run["n3.p"][0]


def test_a_job_runs_where_the_file_is_not(case):
    packed = pickle.dumps(job(case))
    case.fmus["p2g"].origin.unlink()
    outcome = perform(packed)
    assert (outcome.status, outcome.message) == ("ok", "")
    assert b"p2g.power" in outcome.files["results.csv"]
    assert perform(pickle.dumps(job(case))).status == "invalid"


def test_a_changed_file_is_a_changed_variant(case):
    before = job(case).fingerprint()
    assert job(case).fingerprint() == before
    with zipfile.ZipFile(case.fmus["p2g"].origin, "a") as archive:
        archive.writestr("resources/table.txt", "new")
    assert job(case).fingerprint() != before
