"""Charts over time, which the reader's browser draws from the columns of a run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..network.profile import Array

MOST_CURVES = 8


class Chart(NamedTuple):
    title: str
    """The quantity and its unit."""
    curves: Sequence[tuple[str, int]]
    """The label and the column of each."""
    scale: float = 1.0
    """The unit, in SI."""
    band: Sequence[int] = ()
    """Columns whose range is shaded behind the curves."""
    limits: Sequence[tuple[int, float]] = ()
    """SI levels, each drawn dashed in the colour of the curve with that number."""
    height: int = 240


def many_chart(
    title: str,
    columns: Mapping[str, int],
    rank: Array,
    scale: float = 1.0,
    limits: Mapping[str, Sequence[float]] | None = None,
) -> Chart:
    """A curve for each column; of too many, those lowest in `rank` and the range of all."""
    curves, band = list(columns.items()), []
    if len(curves) > MOST_CURVES:
        curves = [curves[i] for i in np.argsort(rank, kind="stable")[: MOST_CURVES - 2]]
        band = list(columns.values())
    levels = [(i, x) for i, (name, _) in enumerate(curves) for x in (limits or {}).get(name, ())]
    return Chart(title, curves, scale, band, levels)
