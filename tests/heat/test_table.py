"""The table of properties against GERG-2008 itself, at points that were not fitted."""

import numpy as np
import pyaga8
import pytest
from pytest import approx

from gasfmu import Case
from gasfmu.physics.heat import Property

RICH = {"methane": 0.86, "ethane": 0.08, "propane": 0.03, "nitrogen": 0.01, "carbon_dioxide": 0.02}
GASES = {"methane": {"methane": 1.0}, "rich": RICH, "hydrogen": {"hydrogen": 1.0}}


def gerg(composition, p, temperature):
    """The enthalpy and the heat capacity of a mole, and Z."""
    fractions, state = pyaga8.Composition(), pyaga8.Gerg2008()
    for name, share in composition.items():
        setattr(fractions, name, share)
    state.set_composition(fractions)
    state.pressure, state.temperature = p / 1e3, temperature
    state.calc_density(0)
    state.calc_properties()
    return state.h, state.cp, state.z


@pytest.mark.parametrize("name", GASES)
def test_enthalpy_and_room_follow_gerg(name):
    composition = {key.replace("_", " "): x for key, x in GASES[name].items()}
    case = Case(
        gas={"composition": composition}, nodes={"a": {"pressure": 1e5, "temperature": 300}}
    )
    table, moles = case.heat, case.gas.rho_n * case.gas.specific_gas_constant / 8.314462618
    zero = gerg(GASES[name], 1.0, 288.15)[0]
    for p in np.array([1.5, 17, 43, 71, 98, 144]) * 1e5:
        for temperature in (279.0, 297.0, 321.0, 354.0, 412.0, *(247.0,) * bool(p < 50e5)):
            enthalpy, capacity, z = gerg(GASES[name], p, temperature)
            found = table.value(Property.enthalpy, p, temperature) / moles
            assert found == approx(enthalpy - zero, abs=0.2 * capacity), (p, temperature)
            ratio = z * temperature / (gerg(GASES[name], p, 288.15)[2] * 288.15)
            assert table.ratio(Property.room, p, temperature) == approx(ratio, rel=2e-3)
