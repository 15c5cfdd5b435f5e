"""Cases with tracked gases, and what several tests read off their results."""

import numpy as np
from cases import PIPE

import gasfmu

CHANGE, TRAVEL = 600.0, 12_225.0
"""When the supply of `front` changes, and how long its blend takes, from SciPy with GERG-2008."""
SETTLED = {"b.q": -58.163, "b.p": 55.578e5}


def stepwise(*points):
    return {"points": list(map(list, points)), "interpolation": "step"}


def front(pipes=1, **simulation):
    """Methane flows through 50 km to a load of 2,000 MW, and then gets a fifth of hydrogen."""
    names = ["a", *(f"n{i}" for i in range(1, pipes)), "b"]
    nodes = {name: {} for name in names}
    nodes["a"] = {"pressure": "60 bar", "feed": {"green": stepwise((0, 0), (CHANGE, 0.2))}}
    nodes["b"] = {"demand": "2000 MW"}
    return gasfmu.Case(
        name="front",
        gas={"preset": "methane", "temperature": "10 °C"},
        gases={"green": "hydrogen"},
        simulation={"stop": "5 h"} | simulation,
        defaults={"length": 50e3 / pipes, "diameter": 0.5, "friction_factor": 0.01},
        nodes=nodes,
        pipes={f"p{i}": {"from": names[i], "to": names[i + 1]} for i in range(pipes)},
    )


def check_front(time, share, flow, pressure):
    """It arrives within 2 % of its travel time, rises within a tenth of it, and then settles."""
    rising = np.maximum.accumulate(share) + 1e-12 * np.arange(len(share))
    early, middle, late = np.interp([0.02, 0.1, 0.18], rising, time) - CHANGE
    assert abs(middle / TRAVEL - 1) < 0.02
    assert late - early < 0.1 * TRAVEL
    np.testing.assert_allclose([flow[-1], pressure[-1]], list(SETTLED.values()), rtol=1e-3)


def stations(**simulation):
    """Two gases in a loop with every kind of device. A valve shuts, and a flow reverses."""
    ends = {
        "pipes": {"p1": "s m", "p2": "c e", "p3": "v e", "p4": "r town", "p5": "k dead"},
        "compressors": {"boost": "m c"},
        "valves": {"gate": "c v"},
        "regulators": {"reducer": "f r"},
        "resistors": {"filter": "j f"},
        "short_pipes": {"link": "e j"},
        "check_valves": {"check": "c k"},
    }
    tables = {
        table: {
            name: dict(zip(("from", "to"), x.split(), strict=True)) for name, x in entries.items()
        }
        for table, entries in ends.items()
    }
    tables["compressors"]["boost"]["outlet_pressure"] = "60 bar"
    tables["valves"]["gate"]["open"] = [[0, True], [5400, False]]
    tables["regulators"]["reducer"]["outlet_pressure"] = "30 bar"
    tables["resistors"]["filter"] |= {"drag_factor": 30, "diameter": 0.2}
    nodes = {name: {} for name in ["m", "c", "k", "dead", "j", "f", "r"]} | {
        "s": {"pressure": "50 bar", "feed": {"green": [[0, 0.05], [1800, 0.3]]}},
        "v": {"demand": [[5400, "0 kg/s"], [6000, "6 kg/s"]], "volume": 200},
        "e": {"injection": [[0, "20 MW"], [3600, "60 MW"]], "feed": "bio", "height": 80},
        "town": {"demand": "900 MW", "max_share": {"green": 0.15}, "min_wobbe": "30 MJ/Nm3"},
    }
    return gasfmu.Case(
        name="stations",
        gas="natural gas",
        gases={"green": "hydrogen", "bio": {"composition": {"CH4": 0.6, "CO2": 0.4}}},
        simulation={"stop": "3 h", "step": 300} | simulation,
        defaults=PIPE | {"diameter": 0.3, "length": 6e3, "segments": 1},
        nodes=nodes,
        **tables,
    )
