"""Random networks that can always carry their loads, and how far two runs of one lie apart.

A network is a chain of pressure levels. Each level is a tree whose pipes are sized for the peaks of
all loads behind them, at the lowest pressure that its station may give. Whatever switches is an
addition to that tree or has a stand-in, so no load is ever cut off.
"""

import math
import re
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

import gasfmu

AIR = 101325.0
RHO_N, C2 = 0.83, 447.8 * 288.15
"""Natural gas, taken as ideal, which overrates every loss."""
STEPS = (1, 10, 60, 300, 900, 3600)


class Level(NamedTuple):
    gauge: float
    peak: float
    """The largest load of one node."""
    length: float
    """The longest pipe."""
    hills: float


LEVELS = (
    Level(69e5, 30, 25e3, 200),
    Level(16e5, 3, 8e3, 80),
    Level(4e5, 0.4, 2e3, 40),
    Level(50e2, 0.02, 400, 10),
)


def random_network(seed):
    """A case of 8 to 20 nodes that names neither a model nor segments."""
    rng = np.random.default_rng(seed)
    while True:
        tables = _Builder(rng).build()
        if 8 <= len(tables["nodes"]) <= 20:
            return gasfmu.Case(name=f"seed{seed}", **tables)


def finer(case):
    """The case with the same rows, at a twentieth of the step and at most 5 s. Each pipe has at
    least four segments, of at most 250 m and 1/128 of the longest pipe in its pressure zone."""
    pipes, zones = case.to_dict()["pipes"], DisjointSet(case.nodes)
    lengths = {name: float(pipe["length"].split()[0]) for name, pipe in pipes.items()}
    for pipe in pipes.values():
        zones.merge(pipe["from"], pipe["to"])
    changes = {"simulation.step": min(case.simulation.step / 20, 5)}
    for name, pipe in pipes.items():
        zone = [x for x in pipes if zones.connected(pipe["from"], pipes[x]["from"])]
        longest = min(250, max(lengths[x] for x in zone) / 128)
        changes[f"pipes.{name}.segments"] = max(4, math.ceil(lengths[name] / longest))
    return case.with_(changes)


def gauge_error(case, found, expected):
    """The largest difference as a share of the gauge pressure, with its node and its time.

    Rows in the minute after a jump do not count.
    """
    time = expected["time"]
    np.testing.assert_allclose(found["time"], time)
    since = time[:, None] - _jump_times(case.simulation.step)
    counts = ~((since > 0) & (since < 60)).any(axis=1)
    worst = []
    for node in case.nodes:
        exact = expected[f"{node}.p"]
        error = np.nan_to_num(np.abs((found[f"{node}.p"] - exact) / (exact - AIR)), nan=np.inf)
        row = np.argmax(error * counts)
        worst.append((float(error[row]), node, float(time[row])))
    return max(worst)


def bound_in(texts):
    """The bound in pascals that a run has given for its error, or None."""
    found = [re.search(r"off by more than about (\S+) bar", text) for text in texts]
    return next((1e5 * float(x[1]) for x in found if x), None)


def target_error(case, found, expected):
    """The largest difference in pascals, and as a share of the documented target.

    Rows in the minute after a jump do not count.
    """
    since = expected["time"][:, None] - _jump_times(case.simulation.step)
    counts = ~((since > 0) & (since < 60)).any(axis=1)
    p, exact = (np.array([run[f"{node}.p"] for node in case.nodes]) for run in (found, expected))
    target = np.maximum(0.02 * np.ptp(exact, axis=1, keepdims=True), 1e-4 * exact)
    error = np.abs(p - exact)
    return error[:, counts].max(), (error / target)[:, counts].max()


def _stop(step):
    return max(240, 8 * step)


def _jump_times(step):
    """Everything switches at two times, of which one is the end of a step and one is not."""
    return np.array([1 / 8, 0.5437]) * _stop(step)


class _Builder:
    def __init__(self, rng):
        self.rng = rng
        self.step = int(rng.choice(STEPS))
        self.tables = {"nodes": {}}

    def build(self):
        rng = self.rng
        chosen = np.sort(rng.choice(len(LEVELS), rng.integers(2, len(LEVELS) + 1), replace=False))
        root, flow, below = None, 0.0, None
        for level in (LEVELS[i] for i in chosen[::-1]):
            root, flow = self.zone(level, below, root, flow)
            below = level
        if below is LEVELS[0] and rng.random() < 0.7:
            self.compressor_station(root, flow)
        else:
            self.tables["nodes"][root]["pressure"] = AIR + below.gauge
        return self.tables | {
            "gas": {"preset": "natural gas"},
            "simulation": {"stop": _stop(self.step), "step": self.step, "output": self.step},
            "defaults": {"roughness": 5e-5},
        }

    def switching(self, *values):
        times = [0, *_jump_times(self.step)]
        return gasfmu.Profile(times, np.array(values, float), interpolation="step")

    def height(self, node):
        return self.tables["nodes"][node]["height"]

    def node(self, height):
        name = f"n{len(self.tables['nodes'])}"
        self.tables["nodes"][name] = {"height": height}
        return name

    def add(self, table, a, b, **settings):
        entries = self.tables.setdefault(table, {})
        entries[f"{table[:-1]}{len(entries)}"] = {"from": a, "to": b, **settings}

    def pipe(self, a, b, level, flow, length=None):
        """At 70 % of the level's gauge pressure, `flow` loses at most 6 % of that, is slower than
        10 m/s, and makes a surge of at most 15 % when it starts at once."""
        length = length or level.length * self.rng.uniform(0.1, 1)
        length = max(length, 2 * abs(self.height(a) - self.height(b)))
        gauge, mass = 0.7 * level.gauge, RHO_N * flow
        density, diameter = (AIR + gauge) / C2, 0.025
        while True:
            flux = mass / (math.pi / 4 * diameter**2)
            reynolds = flux * diameter / 1e-5
            factor = max(64 / reynolds, 0.11 * (5e-5 / diameter + 68 / reynolds) ** 0.25)
            loss = factor * length / diameter * flux**2 / (2 * density)
            if loss < 0.06 * gauge and flux < min(10 * density, 0.15 * gauge / math.sqrt(C2)):
                break
            diameter *= 1.1
        self.add("pipes", a, b, length=f"{length:.3f} m", diameter=diameter)
        return diameter

    def zone(self, level, below, outlet, passed):
        """Add a level that passes a flow on to `outlet`, and return its root and its peak flow."""
        rng = self.rng
        base = self.height(outlet) if outlet else 0.0
        count = int(rng.integers(2, 5))
        parents = [None, *(int(rng.integers(i)) for i in range(1, count))]
        short = [i > 1 and rng.random() < 0.4 for i in range(count)]
        heights = []
        for i in range(count):
            heights.append(heights[parents[i]] if short[i] else level.hills * rng.uniform(-1, 1))
        gate = int(rng.integers(1, count))
        names = [self.node(base + height - heights[gate]) for height in heights]

        flows = level.peak * rng.uniform(0.2, 1, count)
        flows[0] = 0
        for name, peak in zip(names[1:], flows[1:], strict=True):
            shares = rng.choice([0, 0.05, 0.4, 1], 3, p=[0.3, 0.1, 0.3, 0.3])
            self.tables["nodes"][name]["demand"] = self.switching(*(peak * shares))
        if outlet:
            flows[gate] += passed
            self.regulator_station(names[gate], outlet, below, passed)
        for i in range(count - 1, 0, -1):
            flows[parents[i]] += flows[i]
            length = rng.uniform(1, 3) if short[i] else None
            self.branch(names[parents[i]], names[i], level, flows[i], length)
        if rng.random() < 0.6:
            a, b = (names[i] for i in rng.choice(count, 2, replace=False))
            self.loop(a, b, level, flows[0] * rng.uniform(0.2, 1))
        return names[0], flows[0]

    def branch(self, a, b, level, flow, length):
        """A pipe of the tree, now and then behind a resistor."""
        if self.rng.random() < 0.8:
            self.pipe(a, b, level, flow, length)
            return
        inner = self.node(self.height(a))
        diameter = self.pipe(inner, b, level, flow, length)
        if self.rng.random() < 0.5:
            self.add("resistors", a, inner, pressure_loss=0.01 * level.gauge)
        else:
            self.add("resistors", a, inner, drag_factor=self.rng.uniform(1, 8), diameter=diameter)

    def loop(self, a, b, level, flow):
        """A pipe that closes a loop, often behind a valve that switches."""
        if self.rng.random() < 0.6:
            inner, first = self.node(self.height(a)), self.rng.integers(2)
            self.add("valves", a, inner, open=self.switching(first, 1 - first, first))
            a = inner
        self.pipe(a, b, level, flow)

    def regulator_station(self, a, b, lower, flow):
        """One regulator whose set-point jumps, a duty and a standby one, or two in series.

        Once the duty regulator is isolated, the spool before it drains to the lower level, so it
        is sized for that.
        """

        def regulator(a, b, share):
            self.add("regulators", a, b, outlet_pressure=AIR + share * lower.gauge)

        kind = self.rng.choice(["jumping", "standby", "series"])
        if kind == "jumping":
            points = AIR + lower.gauge * self.rng.choice([0.85, 1, 1.1], 3)
            self.add("regulators", a, b, outlet_pressure=self.switching(*points))
            return
        first, second = self.node(self.height(a)), self.node(self.height(a))
        self.pipe(first, second, lower, flow, self.rng.uniform(1, 20))
        regulator(second, b, 1)
        if kind == "standby":
            self.add("valves", a, first, open=self.switching(1, 0, self.rng.integers(2)))
            regulator(a, b, 0.92)
        else:
            regulator(a, first, 1.5)

    def compressor_station(self, outlet, flow):
        """One or two compressors in parallel that trip, beside a check valve."""
        rng = self.rng
        supply, suction = self.node(self.height(outlet) - 50), self.node(self.height(outlet))
        self.tables["nodes"][supply]["pressure"] = 58e5
        self.pipe(supply, suction, LEVELS[0], 2 * flow)
        self.add("check_valves", suction, outlet)
        for unit in range(rng.integers(1, 3)):
            target = (
                {"ratio": 1.2} if rng.random() < 0.3 else {"outlet_pressure": 70e5 - unit * 1e5}
            )
            running = self.switching(1, 0, 1) if unit == 0 else self.switching(0, 1, 0)
            self.add(
                "compressors", suction, outlet, **target, running=running, max_power=3.5e4 * flow
            )
