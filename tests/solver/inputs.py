"""The cases of the scenarios: stored files, and small networks that each provoke one thing."""

import math
from pathlib import Path

from scipy.optimize import brentq

import gasfmu

FOLDER = Path(__file__).parent / "cases"
GAS = {"compressibility": 1.0, "temperature": 280.0, "specific_gas_constant": 500.0}
RHO_N, C2 = 101325 / (500 * 273.15), 500 * 280
PIPE = {"diameter": 0.5, "friction_factor": 0.01, "length": 10e3, "segments": 1}
DROP = 0.01 * RHO_N**2 * C2 * 10e3 / (0.5 * (math.pi / 16) ** 2)
"""pa² − pb² of such a pipe, per flow squared."""


def outlet_pressure(pa, flow, share=1.0):
    """That of one segment with this `share` of such a pipe. Its loss is over the mean pressure."""

    def miss(pb):
        return (pa - pb) * 4 / 3 * (pa + pb - pa * pb / (pa + pb)) - share * DROP * flow**2

    return brentq(miss, pa / 2, pa)


def stored(name, pipes=None, **simulation):
    """A case file, with other [simulation] keys and with keys for all of its pipes. Its
    references have Papay's Z."""
    case = gasfmu.load(FOLDER / f"{name}.toml")
    case = case.with_(gas={"equation_of_state": "papay"}, simulation=simulation)
    return case.with_(defaults=pipes) if pipes else case


def later(before, after):
    """A value that jumps after ten minutes."""
    return gasfmu.Profile([0, 600], [before, after], interpolation="step")


def link(a, b, **settings):
    return {"from": a, "to": b, **settings}


def small(nodes, stop=1200, **tables):
    simulation = {"stop": stop, "step": min(stop, 600)}
    return gasfmu.Case(gas=GAS, simulation=simulation, defaults=PIPE, nodes=nodes, **tables)


def line(supply=50e5, demand=30.0, stop=1200):
    nodes = {"a": {"pressure": supply}, "b": {"demand": demand}}
    return small(nodes, stop, pipes={"p": link("a", "b")})


def packed_phs_line():
    """A supply that rises from 50 to 100 bar, under a model that stays at the first Z."""
    nodes = {"a": {"pressure": gasfmu.Profile([0, 3600], [50e5, 100e5])}, "b": {"demand": 30}}
    simulation = {"stop": 3600, "step": 600, "model": "phs"}
    pipes = {"p": link("a", "b")}
    return gasfmu.Case(simulation=simulation, defaults=PIPE, nodes=nodes, pipes=pipes)


def high_pressure_line(demand):
    """Methane at 170 bar, which is near the end of its equation of state."""
    return gasfmu.Case(
        gas="methane",
        simulation={"stop": 1200, "step": 600},
        defaults=PIPE | {"segments": 3},
        nodes={"a": {"pressure": 170e5}, "b": {"demand": demand}},
        pipes={"p": link("a", "b")},
    )


def two_supplies(is_open):
    nodes = {"low": {"pressure": 50e5}, "high": {"pressure": 55e5}, "b": {"demand": 10}}
    valves = {"v": link("high", "low", open=is_open)}
    return small(nodes, pipes={"p": link("low", "b")}, valves=valves)


def regulator_into_supply(set_point):
    return small(
        {"high": {"pressure": 70e5}, "a": {}, "low": {"pressure": 55e5}},
        pipes={"p": link("high", "a")},
        regulators={"r": link("a", "low", outlet_pressure=set_point)},
    )


def compressor_beside_valve(is_open):
    return small(
        {"s": {"pressure": 50e5}, "a": {}, "b": {"demand": 10}},
        pipes={"p": link("s", "a")},
        compressors={"c": link("a", "b", ratio=1.2)},
        valves={"v": link("a", "b", open=is_open)},
    )


def load_behind_valve(is_open):
    return small(
        {"s": {"pressure": 50e5}, "a": {}, "town": {"demand": 10, "volume": 50}},
        pipes={"p": link("s", "a")},
        valves={"gate": link("a", "town", open=is_open)},
    )


def backfeed(injection):
    """Gas that exceeds the local demand of 0.2 m³/s has nowhere to go."""
    nodes = {"biogas": {"injection": injection, "demand": 0.2}}
    return stored("backfeed", stop=7200, step=600).with_(nodes=nodes)


def valve_into_empty_tank():
    nodes = {"s": {"pressure": 70e5}, "tank": {"volume": 100, "initial_pressure": 1e5}}
    return small(nodes, valves={"v": link("s", "tank", open=later(0, 1))})


def idle_parts():
    """Parts without a load, which all branch off `hub`. A load of 100 m³/s draws that to 46 bar.

    Each part is an element, the node `<part>0`, a pipe and the node `<part>1`.
    """
    parts = {
        "boosted": ("compressors", "hub", {"ratio": 1.3}),
        "capped": ("compressors", "hub", {"outlet_pressure": 90e5, "max_ratio": 1.5}),
        "held": ("regulators", "hub", {"outlet_pressure": 20e5}),
        "starved": ("regulators", "hub", {"outlet_pressure": 48e5}),
        "checked": ("check_valves", "hub", {}),
        "lossy": ("resistors", "hub", {"pressure_loss": 1e5}),
        "boosted_lossy": ("resistors", "boosted1", {"pressure_loss": 2e5}),
        "checked_starved": ("regulators", "checked1", {"outlet_pressure": 47e5}),
        "uphill": ("check_valves", "hub", {}),
        "downhill": ("compressors", "uphill1", {"ratio": 1.1}),
        "shut": ("valves", "hub", {"open": False}),
    }
    heights = {"uphill1": 400, "downhill0": 400, "downhill1": -200}
    nodes = {"s": {"pressure": 50e5}, "hub": {"demand": 100}}
    tables = {"pipes": {"feed": link("s", "hub", segments=8)}}
    for name, (table, inlet, settings) in parts.items():
        ends = f"{name}0", f"{name}1"
        nodes |= {end: {"height": heights.get(end, 0)} for end in ends}
        tables.setdefault(table, {})[name] = link(inlet, ends[0], **settings)
        tables["pipes"][f"{name}_pipe"] = link(*ends, segments=2)
    return small(nodes, 600, **tables)
