"""The AC power flow of a grid, by pandapower itself. This module travels inside the grid's FMU."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

MEGA = 1e6
_DIVISORS = {"loading_percent": 100.0}

Cell = tuple[str, int, str]
"""A table of the network, the index of a row, and a column."""
SLACK: Cell = ("slack", 0, "")
"""Stands for the active power of all external grids and slack generators."""
Share = tuple[Cell, float]
"""The cell that an input goes into, and its sign there."""


class NoConvergence(Exception):
    """The power flow has found no solution."""


def solve(net: Any, **start: Any) -> None:
    """Fill the result tables. Those of an earlier power flow play no part."""
    import pandapower

    try:
        with np.errstate(all="ignore"):
            pandapower.runpp(net, numba=False, lightsim2grid=False, **start)
    except pandapower.LoadflowNotConverged:
        raise NoConvergence("the AC power flow does not converge") from None


def solve_from(net: Any, voltages: Any) -> Any:
    """Start at these `voltages`, if there are any and the network names no start of its own.
    Returns the new ones."""
    if len(voltages) != 2 * len(net.bus) or not _solves_from(net, *np.split(voltages, 2)):
        solve(net)
    return voltages_of(net)


def voltages_of(net: Any) -> Any:
    """The magnitude of each bus in the last solution, and then its angle."""
    buses = net.res_bus.loc[net.bus.index]
    return np.concatenate((buses.vm_pu.fillna(1.0), buses.va_degree.fillna(0.0)))


def _solves_from(net: Any, magnitudes: Any, angles: Any) -> bool:
    with suppress(NoConvergence):
        if not any(option.startswith("init") for option in net.user_pf_options):
            solve(net, init_vm_pu=magnitudes, init_va_degree=angles)
            return True
    return False


def write(net: Any, shares: Sequence[Share], watts: Sequence[float]) -> None:
    columns: dict[tuple[str, str], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for ((table, index, column), sign), value in zip(shares, watts, strict=True):
        columns[table, column][index] += sign * value / MEGA
    for (table, column), values in columns.items():
        net[table].loc[list(values), column] = list(values.values())


def read(net: Any, cell: Cell) -> float:
    """A result in SI units."""
    if cell == SLACK:
        return MEGA * float(net.res_ext_grid.p_mw.sum() + net.res_gen.p_mw[net.gen.slack].sum())
    table, index, column = cell
    return float(net[f"res_{table}"].at[index, column]) / _DIVISORS.get(column, 1.0)
