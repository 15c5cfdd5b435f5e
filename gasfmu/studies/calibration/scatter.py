"""How far a meter's readings lie from a run, and how much they therefore count."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from ...values.profile import Array
from .meters import Meter

MIN_READINGS = 8
"""Fewer readings say too little about their own scatter."""
ASSUMED_PRESSURE_ACCURACY = 1e-3
"""The standard deviation of a pressure meter that is given none, as a share of its top reading."""
ASSUMED_TEMPERATURE_ACCURACY = 1e-3
"""The same for a thermometer, whose readings count in kelvins."""
ASSUMED_ACCURACY = 1e-2
"""The standard deviation of any other meter that is given none, as a share of its top reading."""
MIN_DEVIATION = 1e-2
"""The least standard deviation of a meter that is given none, as a share of the assumed one."""
MODEL_ERROR = 0.5
"""A residual below this share of the assumed deviation is the model's as much as the meter's."""
OUTLIER_DEVIATIONS = 6.0
"""A reading that lies this many standard deviations out is an outlier, and is dropped."""
MAX_OUTLIER_SHARE = 0.05
"""If a larger share of a meter's readings are outliers, none of them is dropped."""
SIGNIFICANCE_LEVEL = 1e-4
"""The chance of reporting a good meter as faulty."""


class Scatter(NamedTuple):
    weights: Array
    """One over the standard deviation with which each reading counts; 0 for an outlier."""
    offset: float
    """The mean of the measured values less the simulated ones."""
    rms: float
    expected: float
    """The root mean square that the meter's accuracy, or its own noise, would give."""
    fits: bool


def assumed_deviation(meter: Meter, size: float) -> float:
    shares = {"Pa": ASSUMED_PRESSURE_ACCURACY, "K": ASSUMED_TEMPERATURE_ACCURACY}
    return shares.get(meter.unit, ASSUMED_ACCURACY) * size


def initial_weights(meter: Meter, size: float) -> Array:
    """`size` is that of the meter's readings."""
    assumed = np.full(len(meter.values), assumed_deviation(meter, size))
    return np.asarray(1 / (assumed if meter.accuracy is None else meter.accuracy))


def scatter(meter: Meter, size: float, simulated: Array, freedom: float) -> Scatter:
    """`freedom` is the share of all readings that the unknowns have not used up.

    A meter counts with its accuracy or, where it has none or misses it, with its scatter.
    Differences that follow one another count as fewer readings, so a meter that is off by a
    constant amount weighs no more than one reading does.
    """
    weights, residuals = initial_weights(meter, size), meter.values - simulated
    scaled, is_known = residuals * weights, meter.accuracy is not None
    least = 1.0 if is_known else MIN_DEVIATION
    distance = np.abs(scaled - np.median(scaled))
    kept = distance <= OUTLIER_DEVIATIONS * max(
        1.4826 * float(np.median(distance)), least, MODEL_ERROR
    )
    kept |= (~kept).mean() > MAX_OUTLIER_SHARE
    scaled, count = scaled[kept], int(kept.sum())
    spread = math.sqrt(np.square(scaled).mean())
    expected, factor = 1.0, max(spread, 1.0)
    critical_spread = math.sqrt(chdtri(count, SIGNIFICANCE_LEVEL) / count)
    fits = spread <= max(critical_spread, 1.5)
    if count >= MIN_READINGS:
        noise = math.sqrt(np.square(np.diff(scaled)).mean() / 2)
        autocorrelation = 1 - (noise / spread) ** 2 if spread else 0.0
        variance_inflation = (
            (1 + autocorrelation) / max(1 - autocorrelation, 1e-9)
            if autocorrelation > 3 / math.sqrt(count) or not fits
            else 1
        )
        if not is_known:
            expected = noise
            fits = spread <= max(1.5 * critical_spread * noise, MODEL_ERROR) and noise <= 20
        if not is_known or spread > critical_spread:
            factor = spread / math.sqrt(freedom) * math.sqrt(min(max(variance_inflation, 1), count))
        else:
            factor = 1.0
        factor = max(factor, least)
    return Scatter(
        weights * kept / factor,
        float(residuals[kept].mean()),
        math.sqrt(np.square(residuals[kept]).mean()),
        expected * math.sqrt(np.square(1 / weights[kept]).mean()),
        bool(fits),
    )
