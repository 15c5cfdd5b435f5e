"""Sweeps on a Dask cluster that the test starts on the loopback interface."""

import os
import socket
import sys

import pytest

import gasfmu
from gasfmu.studies.sweep import sweep
from gasfmu.studies.sweep.job import Job

DEMAND = "nodes.n2.demand"


def test_workers_in_another_folder_send_results_back_and_survive_a_crash(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")

    def pickled(job, _):
        if job.case.nodes["n2"].demand == 2:
            return os._exit, (7,)
        return Job, (job.case, job.fmus, job.keep_rows)

    for name in ("workers", "caller"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(Job, "__reduce_ex__", pickled)
    monkeypatch.chdir(tmp_path / "workers")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    ) as cluster:
        monkeypatch.chdir(tmp_path / "caller")
        address = cluster.scheduler_address
        table = sweep("triangle", {DEMAND: [1, 2, "x", 4]}, "out", cluster=address, stop="1 h")
        monkeypatch.delattr(Job, "__reduce_ex__")
        study = gasfmu.outages("triangle", "p23", at="10 min", cluster=address, stop="1 h")
    assert study["end_time"].tolist() == [3600]
    assert table["status"].tolist() == ["ok", "crashed", "invalid", "ok"]
    alone = gasfmu.run(gasfmu.load("triangle").with_({DEMAND: 4}), stop="1 h")
    kept = gasfmu.Results.read(tmp_path / "caller/out" / table["folder"][3])
    assert kept.to_frame().equals(alone.to_frame())
    assert not list((tmp_path / "workers").iterdir())


def test_an_address_without_a_scheduler_is_named():
    dask = pytest.importorskip("dask")
    with socket.socket() as unused, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(gasfmu.GasFmuError, match=f'no Dask scheduler answers at "{address}"'):
            sweep("triangle", {DEMAND: [1]}, cluster=address)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(gasfmu.GasFmuError, match=r"needs Dask: pip install .*\[cluster\]"):
        sweep("triangle", {DEMAND: [1]}, cluster="unused")
