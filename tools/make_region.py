"""Generates the example `region`. Usage: python tools/make_region.py"""

from pathlib import Path

import numpy as np

import gasfmu
from gasfmu.formats.casefile import write_case

TITLE = "A made-up region with a compressor trip, three city gates, a storage and a valve closure."
HOURS = (0, 5, 8, 13, 18, 24)
DAY = (0.7, 0.7, 1.3, 1.0, 1.3, 0.7)


def region() -> gasfmu.Case:
    rng = np.random.default_rng(7)
    nodes: dict[str, dict] = {}
    pipes: dict[str, dict] = {}

    def node(name: str, x: float, y: float, **keys: object) -> None:
        height = f"{round(80 + x / 2 + 40 * np.sin(y / 25))} m"
        nodes[name] = {"x": round(x, 1), "y": round(y, 1), "height": height, **keys}

    def pipe(a: str, b: str, diameter: float) -> None:
        length = np.hypot(nodes[a]["x"] - nodes[b]["x"], nodes[a]["y"] - nodes[b]["y"])
        size = {"length": f"{1.1 * length:.1f} km", "diameter": f"{diameter} m"}
        pipes[f"{a}_{b}"] = {"from": a, "to": b, **size}

    def behind(name: str, first: str, dx: float, dy: float, **keys: object) -> dict[str, str]:
        """Adds the second node of a station, and returns the station's ends."""
        node(name, nodes[first]["x"] + dx, nodes[first]["y"] + dy, **keys)
        nodes[name]["height"] = nodes[first]["height"]
        return {"from": first, "to": name}

    node("border", 0, 0, pressure="62 bar")
    node("west", 55, 8)
    node("suction", 110, 0)
    station = behind("discharge", "suction", 10, 0, max_pressure="70 bar")
    node("north", 175, 35)
    node("south", 170, -35)
    section = behind("section", "south", 10, 0)
    node("east", 235, 0)
    node("works", 270, 10, demand="900 MW", min_pressure="50 bar")
    node("field", 215, -55, injection="15 Nm3/s")
    for a, b in (("border", "west"), ("west", "suction")):
        pipe(a, b, 0.8)
    for ends in ("discharge north", "discharge south", "north east", "section east"):
        pipe(*ends.split(), 0.6)
    pipe("east", "works", 0.4)
    pipe("field", "section", 0.3)
    cavern = behind("cavern", "east", 6, -14, volume="20000 m3")

    regulators = {}
    for town, trunk, side in (("ash", "west", 1), ("birch", "north", 1), ("cedar", "south", -1)):
        ends = behind(f"{town}0", trunk, 0, 10 * side)
        regulators[f"{town}_gate"] = ends | {"outlet_pressure": "25 bar"}
        gate = nodes[f"{town}0"]
        for i in range(1, 10):
            peak = rng.uniform(1.5, 4)
            load = [[f"{h} h", f"{peak * x:.2f} Nm3/s"] for h, x in zip(HOURS, DAY, strict=True)]
            row, column = divmod(i - 1, 3)
            x, y = 15 * (column - 1), 11 * side * (row + 1)
            x, y = gate["x"] + x + rng.uniform(-3, 3), gate["y"] + y + rng.uniform(-2, 2)
            node(f"{town}{i}", x, y, demand=load, min_pressure="20 bar")
            pipe(f"{town}{max(i - 3, 0)}", f"{town}{i}", 0.3)
        pipe(f"{town}7", f"{town}8", 0.2)

    trip = [["0 h", True], ["9 h", False], ["12 h", True]]
    return gasfmu.Case(
        name="region",
        gas={"preset": "natural gas", "temperature": "10 °C"},
        simulation={"stop": "24 h", "step": "5 min"},
        defaults={"roughness": "0.02 mm"},
        nodes=nodes,
        pipes=pipes,
        compressors={
            "station": station
            | {"outlet_pressure": "65 bar", "max_power": "2.6 MW", "running": trip}
        },
        check_valves={"station_bypass": station},
        regulators=regulators,
        valves={"section_valve": section | {"open": [["0 h", True], ["16 h", False]]}},
        resistors={"well": cavern | {"drag_factor": 40, "diameter": "0.2 m"}},
    )


if __name__ == "__main__":
    write_case(region(), Path(__file__).parents[1] / "gasfmu/examples/region.toml", [TITLE])
