"""Estimating the error of a run from a second one that is twice as fine."""

import warnings

import numpy as np

from ..case.case import Case
from ..errors import GasFmuError, RangeWarning
from ..mesh.mesh import Mesh
from ..mesh.resolution import RICHARDSON, SETTLING_TIME, twice_as_fine
from ..values.profile import Array
from .driver import Driver
from .results import Results

SWING_TOLERANCE = 0.02
"""An error meets the target if it is at most this share of the range of its node's pressure."""
PRESSURE_TOLERANCE = 1e-4
"""An error also meets the target if it is at most this share of the pressure itself."""


def verify_run(driver: Driver, progress: bool) -> None:
    """Put the estimate into the summary of a simulation that has reached its stop."""
    case, results, summary = driver.case, driver.results(), driver.summary
    try:
        with (
            warnings.catch_warnings(action="ignore", category=RangeWarning),
            Driver(_finer(case)) as second,
        ):
            second.run(progress=progress)
    except GasFmuError as problem:
        summary.verdict = f"No error estimate, because the finer run fails: {problem}"
        warnings.warn(summary.verdict, RangeWarning, stacklevel=3)
        return
    judged = _settled(case, results.time)
    time, names = results.time[judged], list(case.nodes)
    p, finer = (_pressures(x, names, time) for x in (results, second.results()))
    error, swing = RICHARDSON * np.abs(p - finer), (summary.highest - summary.lowest)[:, None]
    shares = error / np.maximum(SWING_TOLERANCE * swing, PRESSURE_TOLERANCE * p)

    def place(values: Array) -> str:
        node, row = np.unravel_index(values.argmax(), values.shape)
        return f'at "{names[node]}" after {time[row] / 3600:.3g} h'

    summary.error = float(error.max())
    summary.verdict = (
        f"Estimated error: {error.max() / 1e5:.2g} bar at most, {place(error)}. "
        f"That is {'within' if shares.max() <= 1 else 'beyond'} the target of "
        f"{100 * SWING_TOLERANCE:g} % of a node's swing "
        f"or {100 * PRESSURE_TOLERANCE:g} % of its pressure: "
        f"{100 * shares.max():.0f} % of it is used {place(shares)}."
    )
    if shares.max() > 1:
        summary.verdict += " Shorten the step or the segment_length."


def _finer(case: Case) -> Case:
    """With half the step and half the segment length, but the same rows."""
    settings = case.simulation
    rows = settings.output or (None if settings.tolerance else settings.step)
    return twice_as_fine(case, output=rows, fineness=2.0)


def _settled(case: Case, time: Array) -> Array:
    """Which rows are not within the settling time after a jump of a profile."""
    jumps = [-np.inf]
    for group in Mesh(case).signals.groups:
        if group.stepwise:
            jumps += np.array(group.times[1:])[np.diff(group.table, axis=0).any(1)].tolist()
    jumps.sort()
    latest = np.array(jumps)[np.searchsorted(jumps, time) - 1]
    return np.asarray(time - latest >= SETTLING_TIME * (1 - 1e-9))


def _pressures(results: Results, names: list[str], time: Array) -> Array:
    return np.array([np.interp(time, results.time, results[f"{name}.p"]) for name in names])
