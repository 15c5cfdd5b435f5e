"""Fits a turbo machine's map to the points of a data sheet, and checks any machine's envelope."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..components.machine_compressor import DEFAULT_MACHINE
from ..physics.machine import LEAST_EFFICIENCY, Machine, parabola
from ..values.profile import Array

NOTED_MISS = 0.02
"""A run tells of a fit that misses a head or an efficiency by more than this share of it."""
REFUSED_MISS = 0.15
"""Points that the fit misses by more than this share are no map."""
SAMPLES = 9
"""An envelope is checked at this many speeds, and as many flows for each."""


def fit_map(points: Array) -> tuple[Machine, list[str]]:
    """The machine and some notes, for rows of speed, flow, head and efficiency. Raises ValueError.

    Each speed line runs from surge to choke. A lone one gets the fan laws for its neighbourhood.
    """
    speeds = np.unique(points[:, 0])
    lines = [x[np.argsort(x[:, 1])] for x in (points[points[:, 0] == n] for n in speeds)]
    for line in lines:
        if len(np.unique(line[:, 1])) < max(len(line), 3):
            raise ValueError(
                f"the line of {_rpm(line[0, 0])} needs three or more points, from surge to choke "
                "and each at a flow of its own; give all points of a line the same speed"
            )
    speed, flow, head, efficiency = points.T
    powers = [(i, j) for i in range(3) for j in range(min(len(speeds), 3))]
    fan_laws = [(i, 2 - i) for i in range(3)]
    surge, choke = (_bound(np.array([line[end] for line in lines])) for end in (0, -1))
    machine = replace(
        DEFAULT_MACHINE,
        min_speed=float(speeds[0]),
        max_speed=float(speeds[-1]),
        head=_surface(flow, speed, head, powers if len(speeds) > 1 else fan_laws),
        efficiency=_surface(flow, speed, efficiency, powers),
        surge=surge,
        choke=choke,
    )
    fitted = np.array([machine.head_at(flow, speed), machine.efficiency_at(flow, speed)])
    misses = np.abs(fitted / [head, efficiency] - 1)
    kind, worst = np.unravel_index(misses.argmax(), misses.shape)
    text = (
        f"the map's polynomials miss the {('head', 'efficiency')[kind]} of point {worst + 1} by "
        f"{100 * misses.max():.1f} %; check that point, or give fewer speed lines"
    )
    if misses.max() > REFUSED_MISS:
        raise ValueError(text)
    return machine, [text] * bool(misses.max() > NOTED_MISS)


def _surface(flow: Array, speed: Array, values: Array, powers: list[tuple[int, int]]) -> Any:
    """The nine coefficients that miss the values by the least shares."""
    terms = np.column_stack([flow**i * speed**j / values for i, j in powers])
    sizes, found = np.abs(terms).max(0), np.zeros((3, 3))
    solution = np.linalg.lstsq(terms / sizes, np.ones(len(values)), rcond=None)[0]
    found[tuple(zip(*powers, strict=True))] = solution / sizes
    return tuple(found.ravel().tolist())


def _bound(ends: Array) -> tuple[float, ...]:
    """The line through these ends of the speed lines. It is straight if a parabola would turn."""
    flow, head = ends[:, 1], ends[:, 2]
    if len(ends) == 1:
        return 0.0, 0.0, float(head[0] / flow[0] ** 2)
    for before, after in pairwise(ends):
        if after[1] <= before[1] or after[2] <= before[2]:
            raise ValueError(
                f"the line of {_rpm(after[0])} must begin and end at more flow and more head than "
                f"that of {_rpm(before[0])}; check their first and last points"
            )
    found = np.polynomial.polynomial.polyfit(flow, head, min(len(ends) - 1, 2))
    if len(found) == 3 and (found[1] + 2 * found[2] * flow).min() <= 0:
        found = np.polynomial.polynomial.polyfit(flow, head, 1)
    return (*found.tolist(), 0.0)[:3]


def check_envelope(machine: Machine) -> None:
    """Raises ValueError for a machine that the equations of a station do not suit."""
    if machine.min_speed > machine.max_speed:
        raise ValueError("min_speed lies above max_speed; swap them")
    for speed in np.linspace(machine.min_speed, machine.max_speed, SAMPLES).tolist():
        problem = "" if machine.is_piston else _fault_of_line(machine, speed)
        if not problem and machine.available_at(speed, 288.15) <= 0:
            problem = "the drive has no power at 15 °C"
        if problem:
            raise ValueError(
                f"the map is malformed: at {_rpm(speed)} {problem}; check its numbers, their "
                "order and their units"
            )


def _fault_of_line(machine: Machine, speed: float) -> str:
    ends = machine.ends(speed)
    for name, line, end in zip(
        ("surge", "choke"), (machine.surge, machine.choke), ends, strict=True
    ):
        head = parabola(line, end)
        if not (end > 0 and abs(machine.head_at(end, speed) - head) < 1e-6 * head):
            return f"the speed line does not meet the {name} line at a positive flow and head"
        if line[1] + 2 * line[2] * end <= 0:
            return f"the head on the {name} line does not rise with the flow"
    if ends[0] >= ends[1]:
        return "surge does not lie at a smaller flow than choke"
    flow = np.linspace(*ends, SAMPLES)
    head, efficiency = machine.head_at(flow, speed), machine.efficiency_at(flow, speed)
    if head[-1] >= head[0] and speed == machine.max_speed:
        return "the head does not fall from surge to choke"
    if not np.allclose(machine.speed_at(flow, head), speed):
        return "the head does not rise with the speed"
    if efficiency.min() < LEAST_EFFICIENCY or efficiency.max() > 1:
        return f"the efficiency leaves the range from {LEAST_EFFICIENCY} to 1"
    return ""


def _rpm(speed: float) -> str:
    return f"{60 * speed:.6g} rpm"
