"""`gasfmu federate` with a real broker and partner on loopback."""

import random
import re
import signal
import socket
import subprocess
import sys
import time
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

    def run_with(self, script, case, **options):
        """Run the gas side here, and a partner's `script` in a process of its own."""
        self.spawn(BROKER, "-f2", f"--port={self.port}", "--loglevel=none")
        self.spawn(sys.executable, "-c", script.replace("23404", str(self.port)))
        return gasfmu.federate(case, broker=f"127.0.0.1:{self.port}", **options)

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


PARTNER = """
import helics, os, time
info = helics.helicsCreateFederateInfo()
info.core_init = "--broker_address=tcp://127.0.0.1:23404 --loglevel=none"
plant = helics.helicsCreateValueFederate("plant", info)
plant.flag[helics.HELICS_FLAG_UNINTERRUPTIBLE] = True
x = plant.register_global_publication("plant/x", "{}", "")
plant.register_subscription("gas/b.p", "")
plant.enter_executing_mode()
plant.request_time(600)
{}
plant.request_time(3600)
plant.disconnect()
"""


def run_beside(federation, action, kind="double", **options):
    case, keys = line(simulation={"stop": 3600, "step": 600}), {"b.demand": "plant/x"}
    script = PARTNER.format(kind, action)
    return federation.run_with(script, case, publish="b.p", subscribe=keys, **options)


@pytest.mark.parametrize(
    ("action", "kind", "message"),
    [
        ("plant.local_error(1, 'boom'); time.sleep(60)", "double", '"plant" has failed'),
        ("plant.global_error(1, 'boom')", "double", '"plant" .* ended the federation .*boom'),
        ("os._exit(1)", "double", '"plant" has died or hangs'),
        ("time.sleep(60)", "double", 'in waiting for the partner "plant"'),
        ("x.publish(-300 + 400j)", "complex", '"plant" publishes "plant/x" as the complex'),
        ("x.publish([3.0, 4.0])", "vector", '"plant" publishes "plant/x" as the'),
        ("x.publish('20 MW')", "string", 'as the string "20 MW"'),
    ],
)
def test_a_partner_that_fails_is_named_in_time(federation, action, kind, message):
    begun = time.monotonic()
    with pytest.raises(gasfmu.SimulationError, match=message) as caught:
        run_beside(federation, action, kind, timeout=4)
    assert time.monotonic() - begun < 20
    assert caught.value.results.time[0] == 0


def test_a_partner_that_never_joins_is_not_waited_for(federation):
    with pytest.raises(gasfmu.SimulationError, match=r'to join, among them .* "plant/x"'):
        federation.run_with("", line(), subscribe={"b.demand": "plant/x"}, timeout=2)


def test_a_partner_that_leaves_early_is_named(federation):
    with pytest.warns(gasfmu.RangeWarning, match='"plant" has left early.* from 600 s'):
        results = run_beside(federation, "x.publish(20.0); raise RuntimeError")
    assert "left early" in results.warnings[0]


@pytest.mark.parametrize(("value", "kind"), [("'20.5'", "string"), ("20.5 + 0j", "complex")])
def test_a_real_number_of_another_type_counts(federation, value, kind):
    results = run_beside(federation, f"x.publish({value})", kind)
    assert results["b.q"][-1] == pytest.approx(-20.5)
    assert not results.warnings


def test_the_partner_in_the_manual_reads_the_values_of_its_own_time(federation):
    manual = (Path(__file__).parents[2] / "docs/federation.md").read_text("utf-8")
    script = re.search(r"```python\n(import helics.*?)```", manual, re.DOTALL)[1]
    script = script.replace(
        "plant.disconnect()",
        "    print(pressure.double, file=open('seen', 'a'), flush=True)\nplant.disconnect()",
    )
    options = {"publish": "n2.p", "subscribe": {"n2.demand": "plant/fuel"}}
    results = federation.run_with(script, "triangle", stop="4 h", timeout=20, **options)
    seen = [1e5 * float(x) for x in (federation.folder / "seen").read_text().split()]
    rows = dict(zip(results.time, results["n2.p"], strict=True))
    assert seen[:3] == pytest.approx([rows[3600 * hour] for hour in (1, 2, 3)], rel=1e-9)
    assert not any("left early" in x for x in results.warnings)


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
