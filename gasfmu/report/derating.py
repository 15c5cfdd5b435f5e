"""The report's section on plants and drives that a low voltage or a pressure has held back."""

import numpy as np

from ..cosim.derating import AT_LIMIT, Derating
from .charts import Chart
from .display import BAR, Clock, number
from .page import Section
from .summary import Summary

MOST_SHOWN = 4


def derating_sections(summary: Summary, clock: Clock) -> list[Section]:
    """Cause and effect for each, in the order in which they set in."""
    found = sorted((time, x) for x in summary.deratings if (time := _onset(summary, x)) is not None)
    if not found or summary.count == 1:
        return []
    sentences, charts = [], []
    for time, x in found[:MOST_SHOWN]:
        is_pressure = summary.units[x.cause] == "Pa"
        what, unit, size = ("pressure", "bar", BAR) if is_pressure else ("voltage", "per unit", 1.0)
        sentences.append(
            f'{clock(time)}: the {what} at "{x.name}" is past {number(x.threshold / size)} {unit}, '
            "and limits its power."
        )
        cause, *powers = ((name, summary.columns[name]) for name in (x.cause, x.power, x.limit))
        title, dashed = f"{what.capitalize()} at {x.name} ({unit})", [(0, x.threshold)]
        charts.append(Chart(title, [cause], size, limits=dashed, height=170))
        charts.append(Chart(f"Power of {x.name} and its limit (MW)", powers, 1e6, height=170))
    if len(found) > MOST_SHOWN:
        sentences.append(f"{len(found) - MOST_SHOWN} more follow.")
    return [Section("Derating", " ".join(sentences), charts=charts)]


def _onset(summary: Summary, derating: Derating) -> float | None:
    if not {derating.cause, derating.power} <= summary.columns.keys():
        return None
    cause, power, limit = map(summary.series, (derating.cause, derating.power, derating.limit))
    beyond = derating.side * (cause - derating.threshold) > 0
    held = np.flatnonzero(beyond & (power >= AT_LIMIT * limit))
    return float(summary.series("time")[held[0]]) if len(held) else None
