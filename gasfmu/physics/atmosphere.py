"""The air around a network, from which gauge pressures count."""

import math

from .gas import STANDARD_PRESSURE


def air_pressure(height: float) -> float:
    """The pressure of the standard atmosphere in Pa, `height` metres above sea level."""
    return STANDARD_PRESSURE * math.pow(max(1 - 0.0065 * height / 288.15, 0), 5.255)
