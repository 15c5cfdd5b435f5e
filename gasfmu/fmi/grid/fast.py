"""The AC power flow of a grid, by lightsim2grid on the matrices that pandapower has built.

This module travels inside the grid's FMU. Voltages and powers are complex and per unit.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from lightsim2grid.algorithm import NRSing_KLU
from scipy.sparse import csc_matrix, csr_matrix

MOST_ROUNDS = 12


def _complex(pairs: Any) -> Any:
    return np.array(pairs, float).view(complex)


def _matrix(entries: Mapping[str, Any]) -> csr_matrix:
    places = entries["rows"], entries["columns"]
    return csr_matrix((_complex(entries["values"]), places), entries["shape"])


class FastFlow:
    """`data` is that of `matrices.fast_data`."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        self._data = data
        self._admittance, self._meters = csc_matrix(_matrix(data["Y"])), _matrix(data["meters"])
        self._feeds, self._idle = _matrix(data["feeds"]), _complex(data["idle"])
        self._slacks, self._pv, self._pq = (np.int32(data[x]) for x in ("ref", "pv", "pq"))
        self._firsts, self._is_slack = np.array(data["firsts"]), np.array(data["is_slack"])
        self._weights = np.zeros(len(self._idle))
        self._weights[self._slacks] = 1 / len(data["ref"])
        self._solver = NRSing_KLU()

    def solve(self, inputs: Any, voltages: Any) -> tuple[Any, Any] | None:
        """The outputs and the new voltages, or None if it finds none. It starts at `voltages`,
        which are pairs of real numbers, or without any at those of the network's own values."""
        power = self._idle + self._feeds @ inputs
        found = self._voltages(power, voltages if len(voltages) else self._data["V"])
        return None if found is None else (self._outputs(power, found), found.view(float))

    def _voltages(self, power: Any, start: Any) -> Any:
        buses = self._slacks, self._weights, self._pv, self._pq
        limits = MOST_ROUNDS, self._data["tolerance"]
        if self._solver.compute_pf(self._admittance, _complex(start), power, *buses, *limits):
            return np.array(self._solver.get_V())
        self._solver.reset()
        return None

    def _outputs(self, power: Any, voltages: Any) -> Any:
        outputs = np.maximum.reduceat(abs(self._meters @ voltages), self._firsts)
        missing = (voltages * (self._admittance @ voltages).conj() - power)[self._slacks].real
        outputs[self._is_slack] = self._data["slack"] + self._data["base"] * missing.sum()
        return outputs
