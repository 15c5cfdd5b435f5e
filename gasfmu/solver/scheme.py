"""The constants of Newton's method and of the time scheme that both C and Python need.

It needs the standard library alone, since it travels inside the Python FMUs.
"""

import math
from enum import IntEnum

GAMMA = 1 - math.sqrt(0.5)
"""The diagonal of Alexander's two-stage SDIRK method."""
MAX_ROUNDS = 80
"""Newton's method fails after this many rounds."""
PATIENCE = 6
"""From this round on, Newton's updates are shortened while they swing to and fro. That breaks a
cycle over the steep blend from laminar to turbulent friction, or over a device's mode."""
RECOVERY = 1.5
"""The factor by which shortened updates grow again."""
SAFETY = 0.9
"""A step is this share of the one that would just meet the tolerance."""
MOST_GROWTH = 4.0
"""A step is at most this many times as long as the last."""
MOST_SHRINKING = 0.1
"""A step that is tried again is at least this share of the one that was not accurate."""
LONGEST_STEP = 1e9
"""In seconds."""
MINIMUM_STEP = 1.0
"""In seconds: accuracy shortens a network's step no further, except just after a disturbance."""
JUMP = 1e-6
"""The relative change of a signal that counts as a jump."""
SLACK = 1e-9
"""Two times that differ by less than this share of a step are the same."""
COLLAPSE_PRESSURE = 1e3
"""In pascals: a node below this has collapsed."""


class Trouble(IntEnum):
    """Why a step fails. One that works has the status 0."""

    not_finite = 1
    not_converged = 2
    collapsed = 3
