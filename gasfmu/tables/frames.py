"""Profiles from pandas and NumPy objects."""

import sys
from typing import Any

import numpy as np

from ..values import units
from ..values.profile import Anchor, Profile
from . import gaps
from .labels import label
from .sheet import CellBlock, Header, Row
from .stamps import read_start


def is_frame(value: object) -> bool:
    """Whether it is a Series, a DataFrame or an array with two dimensions."""
    if isinstance(value, np.ndarray):
        return value.ndim == 2
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series | pandas.DataFrame)


def frame_profile(value: Any, place: str) -> Profile:
    """Values are SI, unless the name has a unit as in "town [MW]". Raises ValueError."""
    if isinstance(value, np.ndarray):
        if value.shape[1] != 2:
            raise ValueError(
                f"an array needs two columns, seconds and values, but its shape is {value.shape}"
            )
        return Profile(value[:, 0], value[:, 1])
    import pandas as pd

    if isinstance(value, pd.DataFrame):
        if value.shape[1] not in (1, 2):
            raise ValueError('a DataFrame has too many columns; pick one, as in frame["town"]')
        value = (value.set_index(value.columns[0]) if value.shape[1] == 2 else value).iloc[:, 0]
    if value.index.is_monotonic_decreasing:
        value = value.iloc[::-1]
    if value.isna().any():
        raise ValueError(f"the value at {value.index[value.isna()][0]} is missing; fill it in")
    index, lengths = value.index, None
    if isinstance(index, pd.PeriodIndex):
        index = pd.IntervalIndex.from_arrays(index.start_time, (index + 1).start_time)
    if isinstance(index, pd.IntervalIndex):
        index, lengths = index.left, _seconds(index.length)
    elif isinstance(index, pd.RangeIndex) and index[:2].tolist() == [0, 1]:
        raise ValueError("the index only counts the rows; set it to seconds, durations or dates")
    anchor = Anchor(place, lengths=lengths)
    if isinstance(index, pd.DatetimeIndex) and len(index):
        anchor, index = anchor._replace(zero=read_start(index[0].to_pydatetime())), index - index[0]
    unit, times = value.attrs.get("unit"), _seconds(index)
    if not unit and "[" in (name := str(value.name)):
        unit = label(CellBlock(Header(Row(1, [f" {name}"])), [], []), 0, None).unit
    kind = "linear" if lengths is None else "step"
    if lengths is None and len(times) > 1 and unit and units.is_amount(unit):
        lengths = gaps.even_lengths(times, True)
    if lengths is not None:
        lost = gaps.lost_rows(times, lengths, True, lambda i: f"{place}: {value.index[i]}")
        anchor = anchor._replace(lengths=lengths, gaps=tuple(lost))
    return Profile(times, value.to_numpy(), unit, kind, anchor=anchor)


def _seconds(index: Any) -> Any:
    if index.dtype.kind not in "mfiu":
        raise ValueError("the index holds no times; convert it, as with pandas.to_datetime")
    return np.asarray(index.total_seconds() if index.dtype.kind == "m" else index, float)
