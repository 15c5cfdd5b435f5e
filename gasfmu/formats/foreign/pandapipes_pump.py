"""Turns the standard type of a pandapipes pump into a curve."""

from typing import Any

import numpy as np

from ...components.curve import MOST_POINTS
from ...physics.pipe import GRAVITY
from .pandapipes_json import Record, Unreadable, finite, members, unwrap

MOST_FLOW = 1e6
"""In m³/h: where a curve ends whose lift never falls to zero."""


def pump_curve(net: dict[str, Any], row: Record, density: float) -> tuple[list[list[str]], bool]:
    """Points from no flow to no lift, and whether a rising part of the curve was levelled."""
    factors = _polynomial(net, row)
    ends = [x.real for x in np.roots(factors) if not x.imag and x.real > 0]
    if factors[-1] <= 0:
        raise Unreadable(f"{row}: its curve has no lift at zero flow; correct its std_type")
    if not ends:
        ends = [x.real for x in np.roots(np.polyder(factors)) if not x.imag and x.real > 0]
    flows = np.linspace(0, min([*ends, MOST_FLOW]), MOST_POINTS)
    heads = 1e5 * np.maximum(np.polyval(factors, flows), 0) / (density * GRAVITY)
    if not ends and heads[-1] > heads[0]:
        raise Unreadable(f"{row}: its lift only rises with the flow; correct its std_type")
    falling = np.maximum.accumulate(heads[::-1])[::-1]
    points = [[f"{x:.8g} m3/h", f"{y:.6f} m"] for x, y in zip(flows, falling, strict=True)]
    return points, bool((falling > heads).any())


def _polynomial(net: dict[str, Any], row: Record) -> list[float]:
    """The lift in bar against the flow in m³/h, with the highest power first."""
    types = members(net.get("std_types", net.get("std_type")), "the list of standard types")
    name = str(row.cells.get("std_type"))
    place = f'{row}: its std_type "{name}"'
    factors = unwrap(members(members(types.get("pump"), place).get(name), place).get("reg_par"))
    if not isinstance(factors, list) or not factors:
        raise Unreadable(f"{place} has no reg_par; save the net again with to_json")
    return [finite(x, f"{place}: reg_par") for x in factors]
