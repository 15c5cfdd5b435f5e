"""Both engines against solutions on paper. `-s` shows the figures."""

import math

import numpy as np
import pytest
from cases import line

import gasfmu

G, RS, T, Z, D = 9.80665, 518.28, 288.15, 0.9, 0.6
AREA = math.pi * D**2 / 4
GAS = {"compressibility": Z}
C2 = Z * RS * T
WATER_DENSITY, WATER_MODULUS = 999.10, 2.1398e9
each_engine = pytest.mark.parametrize("engine", ["network", "fmu"])


def check(what, found, expected, bound):
    error = np.abs(np.divide(found, expected) - 1).max()
    print(f"{what}: {error:.2e}")
    assert error < bound


@pytest.mark.parametrize("segments", [1, 20])
def test_the_square_of_the_pressure_falls_with_that_of_the_flow(segments):
    case = line(demand="60 kg/s", gas=GAS, friction_factor=0.01, segments=segments)
    exact = math.sqrt(50e5**2 - 0.01 * 50e3 * C2 * 60**2 / (D * AREA**2))
    # pM exceeds the arithmetic mean by Δp²/(12 p²), which makes a segment's drop that much smaller.
    drop = 50e5 - exact
    bound = 1.5 * (drop / segments / exact) ** 2 / 12
    check("p² law", 50e5 - gasfmu.steady(case)["b.p"], drop, bound)


@each_engine
def test_a_gas_column_rests_at_the_barometric_pressure(engine):
    case = line(demand=0, gas=GAS, segments=10).with_({"nodes.b.height": 1000})
    results = gasfmu.run(case, engine=engine, stop=300)
    check("gas column", results["b.p"], 50e5 * math.exp(-G * 1000 / C2), 1e-6)


@each_engine
def test_a_water_column_rests_at_the_hydrostatic_pressure(engine):
    case = line(2e5, 0, "water", length=1e3, segments=2).with_({"nodes.b.height": -300})
    growth = math.exp(WATER_DENSITY * G * 300 / WATER_MODULUS)
    exact = (2e5 - 101325 + WATER_MODULUS) * growth - WATER_MODULUS + 101325
    check("water column", gasfmu.run(case, engine=engine, stop=300)["b.p"], exact, 1e-6)


def zero_crossings(time, signal):
    i = np.flatnonzero(signal[:-1] * signal[1:] < 0)
    return time[i] - signal[i] * (time[i + 1] - time[i]) / (signal[i + 1] - signal[i])


@pytest.mark.parametrize("segments", [1, 20])
def test_a_closed_pipe_rings_at_its_lowest_mode(segments):
    length = 1e3
    # A chain of N π segments has ω = 2 N c/L sin(π/2N), which tends to the pipe's π c/L.
    omega = 2 * segments * math.sqrt(C2) / length * math.sin(math.pi / (2 * segments))
    period = 2 * math.pi / omega
    mode = 50e5 + 100 * np.cos(np.linspace(0, math.pi, segments + 1))
    case = gasfmu.Case(
        gas=GAS,
        simulation={"stop": 2 * period, "step": period / 200, "fixed_step": True},
        defaults={"diameter": D, "roughness": 1e-5, "length": length / segments, "segments": 1},
        nodes={f"n{i}": {"initial_pressure": p} for i, p in enumerate(mode)},
        pipes={f"p{i}": {"from": f"n{i}", "to": f"n{i + 1}"} for i in range(segments)},
    )
    results = gasfmu.run(case, engine="network")
    first, _, third, _ = zero_crossings(results.time, results["n0.p"] - 50e5)
    check("period", third - first, period, 1e-4)


@each_engine
def test_stopping_water_raises_the_joukowsky_surge(engine):
    length, speed = 1e3, 0.5
    c = math.sqrt(WATER_MODULUS / WATER_DENSITY)
    transit = length / c
    closing = gasfmu.Profile([0, transit], [speed * AREA, 0])
    case = line(20e5, closing, "water", length=length, segments=20, friction_factor=1e-4)
    results = gasfmu.run(case, engine=engine, step=transit / 40, stop=3 * transit)
    time, surge = results.time / transit, results["b.p"] - results["b.p"][0]
    plateau = surge[(time > 1.1) & (time < 1.9)].mean()
    check("surge", plateau, WATER_DENSITY * c * speed, 5e-3)
    # The reflection arrives after two transits and takes the surge down twice as fast as it rose.
    check("reflection", zero_crossings(time, surge)[0], 2.5, 5e-3)
