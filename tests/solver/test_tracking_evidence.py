"""Tracking beside another simulator, and beside measurements. `-s` shows the figures."""

import json

import numpy as np
import pandas as pd
import pytest
from shared_data import data

import gasfmu


def test_the_steady_loop_of_gasnetsim():
    given = json.loads(data("reference/blend_five_nodes.json").read_text())
    nodes = {name: {"demand": f"{x['demand_Sm3_s']} Sm3/s"} for name, x in given["nodes"].items()}
    nodes |= {"1": {"pressure": 60e5}, "5": {"injection": "10 Sm3/s", "feed": "h2"}}
    pipes = {
        f"p{name}": {"from": x["from"], "to": x["to"], "length": x["length_m"]}
        | {"diameter": x["diameter_m"], "friction_factor": given["darcy"]}
        for name, x in given["pipes"].items()
    }
    found = gasfmu.steady(gasfmu.Case(gases={"h2": "hydrogen"}, nodes=nodes, pipes=pipes))
    errors = np.array(
        [
            (found[f"{name}.p"][0] / x["p_Pa"] - 1, found[f"{name}.share.h2"][0] - x["h2_mole"])
            for name, x in given["nodes"].items()
        ]
    )
    print("pressure and share:", abs(errors).max(0))
    assert (abs(errors).max(0) < [1e-3, 1e-3]).all()
    for name, x in given["pipes"].items():
        assert found[f"p{name}.q"] * 288.15 / 273.15 == pytest.approx(x["flow_Sm3_s"], rel=3e-3)


def test_carbon_dioxide_through_the_subsea_line():
    """The measurements are by Chaczykowski, Sund, Zarodkiewicz and Hope, 2018."""
    minutes, flow, pressure, inlet, outlet = pd.read_csv(data("offshore/winter.csv")).values.T
    time = 60 * minutes
    rest = {"methane": 90, "ethane": 5.5, "propane": 1.2, "butane": 0.3, "nitrogen": 1.5}

    def with_percent(co2):
        scale = (100 - co2) / sum(rest.values())
        return {"composition": {k: f"{scale * x} %" for k, x in rest.items()} | {"CO2": f"{co2} %"}}

    case = gasfmu.Case(
        gas=with_percent(0) | {"temperature": 280},
        gases={"rich": with_percent(3)},
        simulation={"stop": time[-1], "step": 600},
        nodes={
            "in": {"injection": gasfmu.Profile(time, flow, "kg/s")}
            | {"feed": {"rich": gasfmu.Profile(time, inlet / 3)}},
            "out": {"pressure": gasfmu.Profile(time, pressure, "MPa")},
        },
        pipes={"line": {"from": "in", "to": "out", "length": 839.3e3}},
        defaults={"diameter": 1.016, "roughness": 2e-6},
    )
    results = gasfmu.run(case)
    filled, shifts = time > 90 * 3600, np.arange(-5, 5, 0.05)

    def misfit(hours):
        found = 3 * np.interp(time + 3600 * hours, results.time, results["out.share.rich"])
        return np.sqrt(np.mean((found - outlet)[filled] ** 2))

    late = min(shifts, key=misfit)
    travel = results["linepack"].mean() / results["in.q"].mean() / 3600
    print(f"{late:.2f} h late after {travel:.1f} h; misfit {misfit(0):.3f}, {misfit(late):.3f}")
    print(f"inlet up to {results['in.p'].max() / 1e5:.0f} bar, swing {outlet[filled].std():.3f}")
    assert abs(late) < 0.04 * travel
    assert misfit(late) < 0.3 * outlet[filled].std()
