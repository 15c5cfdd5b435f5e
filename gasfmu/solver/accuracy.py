"""How accurate a case's steps and Newton's rounds have to be."""

import math

import numpy as np

from ..components import Pipe
from ..mesh.mesh import Mesh
from ..mesh.resolution import SEGMENTS_IN_ZONE
from ..physics.pipe import GRAVITY
from ..values.profile import Array
from ..values.schema import Settings
from .scheme import MINIMUM_STEP

SWING_TARGET = 0.02
"""An error meets the target if it is at most this share of the range of its node's pressure."""
PRESSURE_TARGET = 1e-4
"""An error also meets the target if it is at most this share of the pressure itself."""
OF_PRESSURE = 1e-5
"""By default an inner step may miss a pressure by this share of it."""
OF_SWING = 2e-3
"""It may also miss it by this share of its swing so far, if that is more."""
CROSSINGS = 2.0
"""A step need not be shorter than this many times the time in which sound crosses a segment."""
LONGEST_WAVE_STEP = 10.0
"""In seconds: that floor is no higher than this, however long the segments are."""
QUICKEST_FILTER = 2.0
"""In seconds: waves that are quicker than this count as unresolved, however short the segments."""
LOW_FRICTION = 0.01
"""A friction factor that few pipes fall below."""
HIGH_FRICTION = 0.05
"""A friction factor that few pipes exceed."""


def tolerances(settings: Settings) -> tuple[float, float]:
    """The shares of a pressure and of its swing by which an inner step may miss it."""
    if settings.fixed_step:
        return math.inf, 0.0
    shares = (settings.tolerance, 0.0) if settings.tolerance else (OF_PRESSURE, OF_SWING)
    return shares[0] / settings.fineness**2, shares[1] / settings.fineness**2


def minimum_step(settings: Settings) -> float:
    return min(MINIMUM_STEP / settings.fineness, settings.step)


def wave_steps(mesh: Mesh) -> Array:
    """For each node, the step below which a shorter one gains nothing there.

    Segments cannot follow a wave front that is sharper than they are long. They ring behind it
    instead, and steps that followed that ringing would be many and no more accurate.
    """
    settings, (zones, spans) = mesh.case.simulation, mesh.zones
    if not mesh.pipes:
        return np.zeros(mesh.n)
    longest = np.zeros(len(spans))
    np.maximum.at(longest, zones[mesh.a[mesh.pipes.rows]], mesh.pipes.parameters["length"])
    sound = math.sqrt(max(gas.ideal_c2 for gas in (mesh.case.gas, *mesh.case.gases.values())))
    crossing = np.minimum(longest, spans / SEGMENTS_IN_ZONE / settings.fineness) / sound
    return np.minimum(CROSSINGS * crossing, LONGEST_WAVE_STEP / settings.fineness)[zones]


def swinging(mesh: Mesh) -> dict[str, Array]:
    """For each pipe: its `buoyancy` times the relative difference in density between its ends is
    the square of the frequency at which its gas swings, and its `drag` times its flow over its
    pressure is about the rate at which friction damps that."""
    case = mesh.case
    pipes = [x for x in mesh.elements.values() if isinstance(x.component, Pipe)]
    rise = np.array([mesh.junctions[x.b].height - mesh.junctions[x.a].height for x in pipes])
    length, diameter = (np.array([x.values[key] for x in pipes]) for key in ("length", "diameter"))
    drag = LOW_FRICTION * case.gas.rho_n * case.gas.ideal_c2 / (np.pi / 4 * diameter**3)
    return {"buoyancy": GRAVITY * np.abs(rise) / length**2, "drag": drag}


def bending(mesh: Mesh) -> Array:
    """For each branch, τ times this times an update of its flow, over its pressure, is the share of
    that update that the next one has at most. For a pipe that is τ λ Δv/(2 D)."""
    found, gas = np.full(mesh.m, 1e30), mesh.case.gas
    for block in mesh.blocks:
        if block.component.linear and not block.has_weight:
            found[block.rows] = 0.0
    if pipes := mesh.pipes:
        diameter, values = pipes.parameters["diameter"], pipes.parameters
        factor = np.maximum(HIGH_FRICTION, values["friction_factor"]) / values["efficiency"] ** 2
        found[pipes.rows] = factor * gas.rho_n * gas.ideal_c2 / (np.pi / 2 * diameter**3)
    return found
