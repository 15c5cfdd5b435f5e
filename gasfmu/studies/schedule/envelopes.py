"""Turns the bounds at which a machine no longer follows its set-point into constraints."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...case.case import Case
from ...case.machines import map_keys
from ...case.maps import check_envelope
from ...case.parts import Element
from ...components.machine_compressor import MACHINE_KEYS, NO_LIMIT, machine_of
from ...physics.machine import Machine
from ...values.profile import Array, Profile
from .limits import Constraint, ratio_limit

OVERSPEEDS = (1.3, 1.15, 1.05)
"""The coarse model raises the greatest speed by the first factor at which the map still holds."""


def unbounded_machine(case: Case, station: Element) -> dict[str, Any]:
    """The changes to the `case` that let the machine go beyond its `envelope_limits`."""
    machine = machine_of(station.values)
    keys: dict[str, Any] = dict.fromkeys(["available_power", "max_torque", "max_ratio", "points"])
    keys |= {} if machine.is_piston else map_keys(machine)
    keys |= {"min_speed": machine.min_speed, "max_speed": _overspeed(machine)}
    given = case.tables["compressors"][station.name]["machine"]
    table = {key: x for key, x in {**given, **keys}.items() if x is not None}
    return {f"compressors.{station.name}.machine": table}


def _overspeed(machine: Machine) -> float:
    for factor in OVERSPEEDS:
        speed = factor * machine.max_speed
        try:
            check_envelope(replace(machine, max_speed=speed, available_power=(1.0, *[0.0] * 8)))
        except ValueError:
            continue
        return float(speed)
    return float(machine.max_speed)


def envelope_limits(station: Element, pressure: float) -> Iterator[Constraint]:
    """Surge, choke and the least speed are not among them: there a station still holds its
    set-point, and what it recycles or throttles is in the cost. `pressure` is about the network's.
    """
    name, machine = station.name, machine_of(station.values)
    yield Constraint(name, "max_speed", {f"{name}.speed": 100 / machine.max_speed}, 100)
    if not machine.is_piston:
        top = machine.head_at(machine.fastest[0], machine.max_speed)
        yield Constraint(name, "max_head", {f"{name}.head": 100 / top}, 100)
    if machine.max_ratio < NO_LIMIT:
        yield ratio_limit(station, machine.max_ratio, pressure)
    if machine.max_torque < NO_LIMIT:
        work = 2 * math.pi * machine.max_torque
        yield _power_limit(station, "max_torque", lambda speed, _: work * speed)
    if machine.available_power[0] < NO_LIMIT:
        yield _power_limit(station, "drive_power", machine.power_limit)


def _power_limit(station: Element, key: str, each: Callable[[Array, Array], Array]) -> Constraint:
    """`each` gives the greatest power of one machine at a speed and an ambient temperature."""
    name, machine = station.name, machine_of(station.values)
    signals = [station.values.get(row.name, row.default) for row in MACHINE_KEYS]

    def most(times: Array, speed: Array) -> Array:
        units, ambient = (x(times) if isinstance(x, Profile) else x + 0 * times for x in signals)
        return np.asarray(units * each(np.maximum(speed, machine.min_speed), ambient))

    weight = 100 / max(float(most(np.zeros(1), np.full(1, machine.max_speed))[0]), 1.0)
    weights = {f"{name}.power": weight, f"{name}.speed": 0.0}
    return Constraint(name, key, weights, 0.0, lambda times, speed: weight * most(times, speed))
