"""An ideal gas with round numbers, and its closed forms."""

import math

from gasfmu import Case

C2, DENSITY, KAPPA, FRICTION = 500.0 * 280.0, 0.75, 1.3, 0.01
GAS = {
    "preset": "methane",
    "specific_gas_constant": 500.0,
    "temperature": 280.0,
    "compressibility": 1.0,
    "standard_density": DENSITY,
    "isentropic_exponent": KAPPA,
}


def ideal_case(stop="2 h", **tables):
    simulation = {"stop": stop} | tables.pop("simulation", {})
    defaults = {"diameter": 0.5, "friction_factor": FRICTION}
    return Case(gas=GAS, simulation=simulation, defaults=defaults, **tables)


def line(a, b, length=50e3, **more):
    return {"from": a, "to": b, "length": length, **more}


def pipe_flow(pa, pb, length=50e3, diameter=0.5):
    area = math.pi / 4 * diameter**2
    return area / DENSITY * math.sqrt((pa**2 - pb**2) * diameter / (FRICTION * C2 * length))


def capacity(volume):
    """Standard m³ for each pascal."""
    return volume / (C2 * DENSITY)


def choked_flow(p, diameter):
    nozzle = KAPPA * (2 / (KAPPA + 1)) ** ((KAPPA + 1) / (KAPPA - 1))
    return math.pi / 4 * diameter**2 * p * math.sqrt(nozzle / C2) / DENSITY


def events_of(results, name):
    own = results.events[results.events.name == name]
    return list(zip(own.time, own.event, strict=True))
