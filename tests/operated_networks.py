"""Random networks with all that operation has, in which every load and feed can give way."""

import numpy as np

from gasfmu import Case

TABLES = ("pipes", "compressors", "regulators", "valves", "storages", "leaks", "rules")


class OperatedNetwork:
    """One in four is a town's grid, and one in three tracks hydrogen."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        self.count, self.is_town, self.tracks = rng.integers(4, 12), seed % 4 == 1, seed % 3 == 0
        self.supply, self.scale = (1.06e5, 0.002) if self.is_town else (60e5, 1.0)
        self.nodes, self.tables = {"n0": {"pressure": self.supply}}, {x: {} for x in TABLES}
        for i in range(1, self.count):
            self.add_node(f"n{i}")
            self.join(f"e{i}", {"from": f"n{rng.integers(i)}", "to": f"n{i}"})
        for k in range(rng.integers(0, 3)):
            a, b = rng.choice(self.count, 2, replace=False)
            self.tables["pipes"][f"l{k}"] = {
                "from": f"n{a}",
                "to": f"n{b}",
                "length": self.length(),
            }
        for k in range(rng.integers(0, 3)):
            self.add_leak(f"h{k}")
        if rng.random() < 0.5 and not self.is_town:
            self.add_storage()
        for pipe in list(self.tables["pipes"])[: rng.integers(0, 3)]:
            self.add_rules(pipe)

    def case(self):
        return Case(
            simulation={"stop": 21600, "step": self.rng.choice([60, 900]), "device_weight": True},
            gases={"h": "hydrogen"} if self.tracks else {},
            defaults={"diameter": 0.15 if self.is_town else 0.5, "roughness": 2e-5},
            nodes=self.nodes,
            **self.tables,
        )

    def low_pressure(self):
        return self.rng.uniform(*((1.02e5, 1.04e5) if self.is_town else (2e5, 55e5)))

    def length(self):
        return self.rng.uniform(1e3, 4e4) * (0.02 if self.is_town else 1)

    def some_node(self):
        return f"n{self.rng.integers(1, self.count)}"

    def switch(self, chance):
        """It starts on with that chance, and then changes twice."""
        first, rng = self.rng.random() < chance, self.rng
        return [[0, first], [rng.uniform(600, 9000), not first], [rng.uniform(9100, 2e4), first]]

    def add_node(self, name):
        rng, scale = self.rng, self.scale
        first, later = scale * rng.uniform(0, 20), scale * rng.uniform(0, 60)
        node = self.nodes[name] = {
            "demand": [[0, first], [rng.uniform(100, 2e4), later]],
            "curtail_below": self.low_pressure(),
            "height": rng.uniform(0, 10 if self.is_town else 200),
        }
        if rng.random() < 0.25:
            node["injection"] = scale * rng.uniform(0, 40)
            node["curtail_above"] = self.supply * rng.uniform(1, 1.02 if self.is_town else 1.3)
            node["feed"] = "h" if self.tracks else None

    def join(self, name, ends):
        rng, kind = self.rng, self.rng.random()
        limits = {"max_flow": self.scale * rng.uniform(5, 80)}
        limits["min_inlet_pressure"] = self.low_pressure()
        if kind < 0.6:
            shut = self.switch(0.85) if rng.random() < 0.5 else None
            self.tables["pipes"][name] = ends | {"length": self.length(), "open": shut}
        elif kind < 0.72 and not self.is_town:
            own = {"outlet_pressure": rng.uniform(55e5, 75e5), "running": self.switch(1)}
            self.tables["compressors"][name] = ends | own | limits
        elif kind < 0.86:
            outlet = self.supply * rng.uniform(0.98 if self.is_town else 0.5, 1)
            self.tables["regulators"][name] = ends | {"outlet_pressure": outlet} | limits
        else:
            self.tables["valves"][name] = ends | {"open": self.switch(0.8)}

    def add_leak(self, name):
        rng, pipes, place = self.rng, self.tables["pipes"], {"node": self.some_node()}
        if pipes and rng.random() < 0.7:
            pipe = str(rng.choice(list(pipes)))
            place = {"pipe": pipe, "at": pipes[pipe]["length"] * rng.choice([0, 1, *rng.random(2)])}
        hole = {"diameter": 10 ** rng.uniform(-2.5, -0.3), "open": self.switch(0.3)}
        self.tables["leaks"][name] = place | hole

    def add_storage(self):
        rng, node = self.rng, self.some_node()
        self.nodes[node].setdefault("curtail_above", 80e5)
        self.tables["storages"]["s"] = {
            "node": node,
            "volume": 10 ** rng.uniform(2, 5),
            "initial_pressure": rng.uniform(40e5, 140e5),
            "max_pressure": 145e5,
            "flow": [[0, rng.uniform(-30, 30)], [2e4, rng.uniform(-30, 30)]],
            "max_withdrawal": [[30e5, 0], [140e5, 40]] if rng.random() < 0.5 else None,
        }

    def add_rules(self, pipe):
        rng, level, when = self.rng, self.low_pressure(), f"{self.some_node()}.p"
        condition = {"below": level} if rng.random() < 0.6 else {"falls": 1e-4 * self.supply}
        shut = {"when": when, "delay": rng.choice([0, 30]), "set": {f"{pipe}.open": False}}
        opened = {"when": when, "above": 1.01 * level, "set": {f"{pipe}.open": True}}
        self.tables["rules"] |= {f"shut {pipe}": shut | condition, f"open {pipe}": opened}
