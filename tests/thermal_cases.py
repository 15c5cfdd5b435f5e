"""The lines of tests/reference/thermal.json as cases."""

import json
from itertools import pairwise
from pathlib import Path

from gasfmu import Case

_FILE = Path(__file__).parent / "reference/thermal.json"
REFERENCES = {case["name"]: case for case in json.loads(_FILE.read_bytes())["cases"]}


def gas_of(composition, **more):
    return {"composition": {name.replace("_", " "): x for name, x in composition.items()}} | more


def line_case(inputs, temperature, demand, halved=False):
    """From the node "in" to "out", with a node "mid" on a hill or, if asked for, half way."""
    pipe = inputs["pipe"]
    length = pipe["length"]
    points = pipe.get("heights") or [[0, 0], *[[length / 2, 0]] * halved, [length, 0]]
    names = ["in", *["mid"] * (len(points) - 2), "out"]
    nodes = {name: {"height": height} for name, (_, height) in zip(names, points, strict=True)}
    nodes["in"] |= {"pressure": inputs["p_in"], "temperature": temperature}
    nodes["out"]["demand"] = demand
    defaults = {key: pipe.get(key) for key in ("diameter", "heat_transfer", "friction_factor")}
    defaults |= {"ground_temperature": pipe["ground"], "wall_thickness": "15 mm"}
    if "roughness" in pipe:
        defaults |= {"roughness": pipe["roughness"], "friction": "colebrook"}
    return Case(
        gas=gas_of(inputs["gas"], viscosity=pipe.get("viscosity")),
        defaults=defaults,
        nodes=nodes,
        pipes={
            f"to_{b}": {"from": a, "to": b, "length": y[0] - x[0]}
            for (a, b), (x, y) in zip(pairwise(names), pairwise(points), strict=True)
        },
    )
