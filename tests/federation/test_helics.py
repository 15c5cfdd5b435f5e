"""`gasfmu federate` with a real broker and partner on loopback."""

import random
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from cases import line
from federation.study import STEP, STOP, Drive
from grids import station

import gasfmu

helics = pytest.importorskip("helics")
ITERATE = helics.HELICS_ITERATION_REQUEST_ITERATE_IF_NEEDED
AGAIN = helics.HELICS_ITERATION_RESULT_ITERATING
BROKER = Path(helics.__file__).parent / "install/bin/helics_broker"


def free_port():
    """A broker also hands out the ports just above its own, so this is below the ephemeral ones."""
    while True:
        port = random.SystemRandom().randrange(10_000, 30_000, 100)
        with closing(socket.socket()) as probe:
            if probe.connect_ex(("127.0.0.1", port)):
                return port


class Federation:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.port = folder, stack, free_port()

    def spawn(self, *command):
        process = subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE, text=True)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def start_gas(self, case, *options):
        gasfmu.save(case, self.folder / "case.toml")
        command = ["gasfmu", "federate", "case.toml", "--broker", f"127.0.0.1:{self.port}"]
        self.gas = self.spawn(sys.executable, "-m", *command, *options)

    def join(self, case, unit, column, *options):
        """The partner, its publication "plant/x", and its input of a column."""
        self.broker = self.spawn(BROKER, "-f2", f"--port={self.port}", "--loglevel=none")
        self.start_gas(case, "--publish", column, *options)
        info = helics.helicsCreateFederateInfo()
        address = f"--broker_address=tcp://127.0.0.1:{self.port}"
        info.core_init = f"{address} --loglevel=none --timeout=2s --tick=200ms"
        partner = helics.helicsCreateValueFederate("plant", info)
        publication = partner.register_global_publication("plant/x", "double", unit)
        subscription = partner.register_subscription(f"gas/{column}", "")
        partner.enter_initializing_mode()
        return partner, publication, subscription

    def finish(self, status=0):
        _, self.message = self.gas.communicate(timeout=60)
        assert self.gas.returncode == status, self.message
        assert "Traceback" not in self.message

    @property
    def results(self):
        return gasfmu.Results.read(self.folder / "out")


@pytest.fixture
def federation(tmp_path):
    with ExitStack() as stack:
        yield Federation(tmp_path, stack)


def wait_until(partner, seconds):
    while partner.request_time(seconds) < seconds:
        pass


def test_an_iterating_grid_gives_the_study_inside_gasfmu(federation, inside):
    subscribe = "--subscribe", "station.max_power=plant/x"
    grid, limit, power = federation.join(station(step=STEP), "MW", "station.power", *subscribe)
    drive = Drive()
    while helics.helicsFederateEnterExecutingModeIterative(grid, ITERATE) == AGAIN:
        limit.publish(drive.limit(0, power.double))
    now = 0
    while now <= STOP:
        now, _ = grid.request_time_iterative(now + STEP, ITERATE)
        if power.is_updated():
            limit.publish(drive.limit(now, power.double))
    assert power.injection_units == "W"
    grid.disconnect()
    federation.finish()
    assert list(federation.results.time) == list(inside.time)
    assert federation.results["station.power"] == pytest.approx(inside["station.power"], rel=1e-4)
    assert federation.results["b.p"] == pytest.approx(inside["b.p"], abs=0.02e5)


@pytest.mark.parametrize("ramps", [False, True])
def test_values_hold_or_ramp_and_the_start_is_steady(federation, ramps):
    settings = {"stop": 3600, "step": 600}
    options = ["--subscribe", "b.demand=plant/x", *["--iterate"] * ramps]
    plant, fuel, pressure = federation.join(line(simulation=settings), "t/h", "b.p", *options)
    fuel.publish(50.0)
    plant.enter_executing_mode()
    for seconds, value in ((600, 80.0), (1500, 30.0)):
        wait_until(plant, seconds)
        fuel.publish(value)
    wait_until(plant, 3601)
    last, unit = pressure.double, pressure.injection_units
    plant.disconnect()
    federation.finish()
    demand = gasfmu.Profile([0, 600, 1500], [50, 80, 30], "t/h", "step")
    if ramps:
        demand = gasfmu.Profile([0, 600, 1200, 1500], [50, 80, 80, 30], "t/h")
    expected = gasfmu.run(line(demand=demand, simulation=settings))
    assert federation.results["b.p"] == pytest.approx(expected["b.p"], rel=1e-6)
    assert (last, unit) == (federation.results["b.p"][-1], "Pa")


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGSTOP])
def test_a_broker_that_dies_or_hangs_ends_the_run_with_its_rows(federation, blow):
    options = "--subscribe", "b.demand=plant/x", "--timeout", "4"
    plant, _, _ = federation.join(line(simulation={"step": 600}), "", "b.p", *options)
    plant.enter_executing_mode()
    wait_until(plant, 1801)
    federation.broker.send_signal(blow)
    federation.finish(1)
    assert "broker" in federation.message and "Kept in out" in federation.message
    assert federation.results.time[-1] >= 1800


def test_a_missing_broker_is_named(tmp_path):
    with pytest.raises(gasfmu.SimulationError, match="does not answer within 1 s; start it"):
        gasfmu.federate(line(), tmp_path, broker=f"127.0.0.1:{free_port()}", timeout=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"broker": "nowhere"}, "no HOST:PORT"),
        ({"publish": "c.p"}, 'no result column matches "c.p"'),
        ({"subscribe": {"b.demnad": "x"}}, 'cannot be subscribed; did you mean "b.demand"'),
        ({"timeout": 0}, "at least 1 s"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        gasfmu.federate(line(), **options)


def test_a_key_that_nobody_publishes_is_named(federation):
    federation.join(line(), "", "b.p", "--subscribe", "b.demand=plant/y")
    federation.finish(1)
    assert 'no partner publishes "plant/y"' in federation.message
    assert 'did you mean "plant/x"' in federation.message
