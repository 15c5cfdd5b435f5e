"""How sure the fitted values are, and which of them the readings cannot tell apart."""

from contextlib import suppress

import numpy as np

from ...case.graphs import components
from ...errors import GasFmuError
from ...mesh.resolution import RICHARDSON, twice_as_fine
from ...physics.storage import Model
from ...values.profile import Array
from .fit import Fitter
from .readings import Readings
from .unknowns import changes

WIDEST = 1e3
"""No standard error is more than this many times its value, so that all are finite."""
UNDETERMINED = 0.5
"""A value is that if its error would exceed this share of it even with all others known."""
INFLATION, NOTICEABLE = 10.0, 0.01
"""Values cannot be told apart where the others make an error that many times larger, and larger
than this share of its value."""


class Verdict:
    """On the `fit` as it stands. The lists have the numbers of its unknowns."""

    def __init__(self, fit: Fitter) -> None:
        self.meters, self.unknowns, self.given = fit.meters, fit.unknowns, fit.given
        x, self.readings = fit.x, fit.readings(fit.x)
        self.scatters = fit.scatters(self.readings)
        self.values = [unknown.value(own) for unknown, own in zip(fit.unknowns, x, strict=True)]
        weights = np.concatenate([own.weights for own in self.scatters])
        slopes = self.readings.slopes(fit.unknowns, x) * weights[:, None]
        slopes = np.vstack((slopes, np.eye(len(x)) / WIDEST))
        lengths = np.linalg.norm(slopes, axis=0)
        _, sizes, turns = np.linalg.svd(slopes / lengths, full_matrices=False)
        root = turns.T / sizes / lengths[:, None]
        covariance = root @ root.T
        spread = np.sqrt(np.diag(covariance))

        moved = np.r_[_finer_less(fit, self.readings) * weights, 0 * x]
        shift = RICHARDSON * covariance @ (slopes.T @ moved)
        scales = [unknown.slope(own) for unknown, own in zip(fit.unknowns, x, strict=True)]
        self.errors: list[float] = (np.hypot(spread, shift).clip(max=WIDEST) * scales).tolist()
        """From the scatter of the readings, and from the segments, the steps and the model."""

        silent = 1 / lengths > UNDETERMINED
        tangled = ~silent & (spread * lengths > INFLATION) & (spread > NOTICEABLE)
        self.groups = _groups(np.abs(covariance / np.outer(spread, spread)), tangled)
        grouped = {i for group in self.groups for i in group}
        self.undetermined = [i for i in np.flatnonzero(silent).tolist() if i not in grouped]
        self.at_limit = [
            i
            for i, unknown in enumerate(fit.unknowns)
            if not silent[i]
            and min(abs(x[i] - end) for end in unknown.bounds())
            < 1e-3 * spread[i].clip(max=1) + 1e-6
        ]


def _finer_less(fit: Fitter, readings: Readings) -> Array:
    """How the readings change with the `real` model, half the step and half the segment length."""
    case = fit.case.with_(changes(fit.unknowns, fit.x))
    with suppress(GasFmuError):
        finer = Readings(
            twice_as_fine(case, model=Model.real), fit.runtime, fit.meters, lambda: None
        )
        return np.asarray(finer.values - readings.values)
    return 0 * readings.values


def _groups(correlation: Array, tangled: Array) -> list[list[int]]:
    """Each tangled value with those whose errors go most closely with its own."""
    np.fill_diagonal(correlation, 0.0)
    close = correlation >= 0.6 * correlation.max(1, keepdims=True)
    _, labels = components(len(tangled), *np.nonzero(close & tangled[:, None]))
    return [np.flatnonzero(labels == x).tolist() for x in dict.fromkeys(labels[tangled].tolist())]
