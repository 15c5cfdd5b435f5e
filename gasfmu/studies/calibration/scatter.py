"""How far a meter's readings lie from a run, and how much they therefore count."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from ...values.profile import Array
from .meters import Meter

ENOUGH = 8
"""Fewer readings say too little about their own scatter."""
ASSUMED = {"Pa": 1e-3}, 1e-2
"""The accuracy of a meter of which nothing is known, as a share of its largest reading."""
FINEST = 1e-2
"""No meter is taken to be better than this share of that, unless its accuracy says so."""
NEGLIGIBLE = 0.5
"""A difference below this share of that is the model's as much as the meter's."""
STRAY, MOST_STRAYS = 6.0, 0.05
"""A reading that lies this many deviations out is dropped, if no larger share of them does."""
CHANCE = 1e-4
"""That with which a good meter is named as one that does not fit."""


class Scatter(NamedTuple):
    weights: Array
    """One over the standard deviation with which each reading counts; 0 for a stray one."""
    offset: float
    """The mean of the measured values less the simulated ones."""
    rms: float
    expected: float
    """The root mean square that the meter's accuracy, or its own noise, would give."""
    fits: bool


def assumed_deviation(meter: Meter, size: float) -> float:
    return ASSUMED[0].get(meter.unit, ASSUMED[1]) * size


def first_weights(meter: Meter, size: float) -> Array:
    """`size` is that of the meter's readings."""
    assumed = np.full(len(meter.values), assumed_deviation(meter, size))
    return np.asarray(1 / (assumed if meter.accuracy is None else meter.accuracy))


def scatter(meter: Meter, size: float, simulated: Array, freedom: float) -> Scatter:
    """`freedom` is the share of all readings that the unknowns have not used up.

    A meter counts with its accuracy or, where it has none or misses it, with its scatter.
    Differences that follow one another count as fewer readings, so a meter that is off by a
    constant amount weighs no more than one reading does.
    """
    weights, misses = first_weights(meter, size), meter.values - simulated
    scaled, is_known = misses * weights, meter.accuracy is not None
    least = 1.0 if is_known else FINEST
    distance = np.abs(scaled - np.median(scaled))
    kept = distance <= STRAY * max(1.4826 * float(np.median(distance)), least, NEGLIGIBLE)
    kept |= (~kept).mean() > MOST_STRAYS
    scaled, count = scaled[kept], int(kept.sum())
    spread = math.sqrt(np.square(scaled).mean())
    expected, factor = 1.0, max(spread, 1.0)
    chance = math.sqrt(chdtri(count, CHANCE) / count)
    fits = spread <= max(chance, 1.5)
    if count >= ENOUGH:
        noise = math.sqrt(np.square(np.diff(scaled)).mean() / 2)
        alike = 1 - (noise / spread) ** 2 if spread else 0.0
        repeats = (
            (1 + alike) / max(1 - alike, 1e-9) if alike > 3 / math.sqrt(count) or not fits else 1
        )
        if not is_known:
            expected = noise
            fits = spread <= max(1.5 * chance * noise, NEGLIGIBLE) and noise <= 20
        if not is_known or spread > chance:
            factor = spread / math.sqrt(freedom) * math.sqrt(min(max(repeats, 1), count))
        else:
            factor = 1.0
        factor = max(factor, least)
    return Scatter(
        weights * kept / factor,
        float(misses[kept].mean()),
        math.sqrt(np.square(misses[kept]).mean()),
        expected * math.sqrt(np.square(1 / weights[kept]).mean()),
        bool(fits),
    )
