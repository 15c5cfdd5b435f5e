"""The times at which a run ends its steps."""

import math

import numpy as np

from ..values.profile import Array
from ..values.schema import Settings


def next_multiple(time: float, interval: float) -> float:
    return (math.floor(time / interval + 1e-7) + 1) * interval


def multiples(stop: float, interval: float) -> Array:
    """0, the multiples of `interval`, and `stop`."""
    return np.r_[np.arange(math.ceil(stop / interval - 1e-7)) * interval, stop]


def result_times(settings: Settings) -> Array:
    """Where a run ends a step for a row of results, unless each step gives one."""
    if settings.tolerance and not settings.output:
        return np.array([settings.stop])
    return multiples(settings.stop, settings.output or settings.step)
