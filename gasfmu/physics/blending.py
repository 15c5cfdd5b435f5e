"""The properties of any mix of a network's gases, as a table that every solver can evaluate.

A mix is given by its *shares*: the part of a standard volume that is each named gas. The rest is
the network's own. Standard volumes are taken to add up, which is true within 0.06 %, so conserving
each gas's volume conserves its moles.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property
from itertools import combinations
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from .algebra import Expr, larger, select, smaller
from .gas import AIR_DENSITY, SERIES_UNIT, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from .gerg import fit_series, sample, sample_pressures
from .local_gas import Mix
from .mixing import Fluid, mix, mixed_composition

BLEND_POWERS = 8
"""Each term is a polynomial in p/100 bar with this many factors."""
_ORDERS = np.arange(1, 5)
_TRIED_SHARES = np.array([0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95])
_NEGLIGIBLE = 1e-4, 2e-3
"""Two gases whose even mix departs less from the mean, in room and in viscosity, need no term."""


class Basis(IntEnum):
    """What a demand or an injection keeps when its gas changes."""

    volume = 1
    mass = 2
    power = 3


class Constituent(NamedTuple):
    """What adds up by standard volume."""

    density: float
    calorific_value: float
    moles: float
    """As a multiple of those of an ideal gas."""
    heat_capacity: float
    """1/(κ − 1)"""


class Term(NamedTuple):
    """share[first] · share[second]^order · polynomial(p), where share[0] is the own gas's."""

    first: int
    second: int
    order: int
    volume_ratio: tuple[float, ...]
    viscosity: tuple[float, ...]


@dataclass(frozen=True)
class Blending:
    """The volume ratio and the viscosity of a `Mix` are 1 plus the sum of the `terms`.

    In its methods, `shares` has an entry for each named gas: a number, an array or a symbol.
    """

    constituents: tuple[Constituent, ...]
    """The network's own gas comes first."""
    terms: tuple[Term, ...]
    limit: float
    """Above this pressure the terms stay as they are there."""

    @property
    def gases(self) -> int:
        return len(self.constituents) - 1

    @cached_property
    def factors(self) -> Any:
        """A row for each term: the factors of its volume ratio, and then those of its viscosity."""
        return np.array([term.volume_ratio + term.viscosity for term in self.terms])

    def mean(self, shares: Sequence[Expr], field: str) -> Expr:
        """Of one of the numbers of `Constituent`."""
        own, *others = (getattr(x, field) for x in self.constituents)
        return own + sum(x * (value - own) for x, value in zip(shares, others, strict=True))

    def mix(self, shares: Sequence[Expr], p: Expr, frozen: Expr = False) -> Mix:
        """Its volume ratio is the tangent at `p` or, where that is `frozen`, the value there."""
        every = [1 - sum(shares), *shares]
        weights = [every[x.first] * every[x.second] ** x.order for x in self.terms]
        if isinstance(weights[0], ca.SX):
            factors = ca.vertsplit(ca.mtimes(self.factors.T, ca.vertcat(*weights)))
        else:
            factors = self.factors.T @ np.array(weights)
        x, excess, slope, viscosity = smaller(p, self.limit) * (1 / SERIES_UNIT), 0.0, 0.0, 0.0
        for k in reversed(range(BLEND_POWERS)):
            excess, slope = excess * x + factors[k], slope * x + excess
            viscosity = viscosity * x + factors[BLEND_POWERS + k]
        slope = select(frozen, 0.0, select(p > self.limit, 0.0, slope * (1 / SERIES_UNIT)))
        own = self.constituents[0]
        return Mix(
            1 + excess - slope * p,
            slope,
            self.mean(shares, "density") / own.density,
            1 + viscosity,
            (1 + 1 / self.mean(shares, "heat_capacity")) / (1 + 1 / own.heat_capacity),
            self.mean(shares, "calorific_value") / (own.calorific_value or 1.0),
        )

    def mole_fractions(self, shares: Sequence[Expr]) -> list[Expr]:
        moles = self.mean(shares, "moles")
        return [x * gas.moles / moles for x, gas in zip(shares, self.constituents[1:], strict=True)]

    def shares(self, mole_fractions: Sequence[Expr]) -> list[Expr]:
        """Fractions below 0 count as 0, and those that add up to more than 1 are scaled down."""
        own, *others = self.constituents
        fractions = [select(x > 0, x, 0.0) for x in mole_fractions]
        volumes = [x / gas.moles for x, gas in zip(fractions, others, strict=True)]
        total = sum(volumes) + (1 - smaller(sum(fractions), 1.0)) / own.moles
        return [x / total for x in volumes]

    def qualities(self, shares: Sequence[Expr]) -> list[Expr]:
        """The mole fractions, the calorific value and the Wobbe index."""
        heat = self.mean(shares, "calorific_value")
        wobbe = heat * (AIR_DENSITY / self.mean(shares, "density")) ** 0.5
        return [*self.mole_fractions(shares), heat, wobbe]

    def gain(self, shares: Sequence[Expr], basis: Expr) -> Expr:
        """The volumes of the mix that carry what one of the own gas does, by a `Basis`. A gas
        without heat counts as having a thousandth."""
        own = self.constituents[0]
        heat = larger(self.mean(shares, "calorific_value") / (own.calorific_value or 1.0), 1e-3)
        mass = self.mean(shares, "density") / own.density
        return 1 / select(basis == Basis.power, heat, select(basis == Basis.mass, mass, 1.0))


def blending_of(fluids: Sequence[Fluid]) -> Blending:
    """The network's own gas comes first. Raises ValueError without pyaga8."""
    return blending(tuple((x.gas, tuple((x.composition or {}).items())) for x in fluids))


@cache
def blending(keys: tuple[Any, ...]) -> Blending:
    fluids = [Fluid(gas, dict(items)) for gas, items in keys]
    limit = min(x.gas.series_limit for x in fluids)
    return Blending(
        tuple(map(_constituent, fluids)),
        tuple(_Fit(fluids, sample_pressures(limit)).terms()),
        limit,
    )


def _constituent(fluid: Fluid) -> Constituent:
    gas, z = fluid.gas, 1.0
    if fluid.composition:
        z = float(sample(fluid.composition, STANDARD_TEMPERATURE, [STANDARD_PRESSURE]).z[0])
    heat = gas.calorific_value * gas.rho_n
    return Constituent(gas.rho_n, heat, 1 / z, 1 / (gas.isentropic_exponent - 1))


class _Fit:
    """A mix has the mean of its gases' room and viscosity, and for each pair a departure from that
    mean. The departure is GERG-2008's. A gas with a given Z mixes ideally."""

    def __init__(self, fluids: list[Fluid], pressures: Any) -> None:
        self.fluids, self.pressures = fluids, pressures
        self.moles = [_constituent(x).moles for x in fluids]
        gases, ones = [x.gas for x in fluids], np.ones(len(pressures))
        own = np.array(
            [(x.c2(pressures) * x.rho_n * ones, x.viscosity_at(pressures) * ones) for x in gases]
        )
        self.ratios = own / own[0]
        """For each gas, its volume ratio and its viscosity over the own gas's, at each pressure."""
        self.pure = [self._sample([(x, 1.0)]) for x in fluids]

    def _sample(self, parts: list[tuple[Fluid, float]]) -> Any:
        gas = parts[0][0].gas
        if all(x.composition for x, _ in parts):
            return np.array(sample(mixed_composition(parts), gas.temperature, self.pressures)[:2])
        return None

    def terms(self) -> Iterator[Term]:
        for i in range(1, len(self.fluids)):
            yield self._term(i, 0, 0, self.ratios[i] - 1)
        # Powers of the stranger gas's share stay right when the other is itself a mix.
        strangeness = np.abs(self.ratios[:, 0] - 1).max(1)
        for pair in combinations(range(len(self.fluids)), 2):
            i, j = sorted(pair, key=strangeness.__getitem__)
            if (np.abs(self._departure(i, j, 0.5)).max(1) < _NEGLIGIBLE).all():
                continue
            found = np.array([self._departure(i, j, share).ravel() for share in _TRIED_SHARES])
            basis = (1 - _TRIED_SHARES[:, None]) * _TRIED_SHARES[:, None] ** _ORDERS
            fitted = np.linalg.lstsq(basis, found, rcond=None)[0]
            for order, values in zip(_ORDERS.tolist(), fitted, strict=True):
                yield self._term(i, j, order, values.reshape(2, -1))

    def _departure(self, i: int, j: int, share: float) -> Any:
        x = share * self.moles[j] / (share * self.moles[j] + (1 - share) * self.moles[i])
        parts = [(self.fluids[i], 1 - x), (self.fluids[j], x)]
        ratio = np.ones((2, len(self.pressures)))
        if (mixed := self._sample(parts)) is not None:
            ratio = np.nan_to_num(mixed / ((1 - x) * self.pure[i] + x * self.pure[j]), nan=1.0)
        if mixed is None or not any(fluid.gas.viscosity_1 for fluid, _ in parts):
            blend = mix([(fluid.gas, y) for fluid, y in parts])
            ratio[1] = blend.viscosity / sum(fluid.gas.viscosity * y for fluid, y in parts)
        return ((1 - share) * self.ratios[i] + share * self.ratios[j]) * (ratio - 1)

    def _term(self, first: int, second: int, order: int, values: Any) -> Term:
        ratio, viscosity = fit_series(self.pressures, values.T, np.arange(BLEND_POWERS)).T.tolist()
        return Term(first, second, order, tuple(ratio), tuple(viscosity))
