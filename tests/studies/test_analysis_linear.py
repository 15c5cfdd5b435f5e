"""The linearisation and the CasADi function."""

import math

import casadi as ca
import numpy as np
import pytest
from cases import line, random_tables, triangle

import gasfmu
from gasfmu.studies.analysis.analyze import analyze

IDEAL = {"compressibility": 1.0, "temperature": 280.0, "standard_density": 0.72}
C2, AREA, LENGTH = 518.28 * 280, math.pi * 0.09, 50e3


@pytest.mark.parametrize(("seed", "model"), list(enumerate(["phs", "lumped", "real"])))
def test_matrices_match_finite_differences(seed, model):
    case = gasfmu.Case(**random_tables(seed, shortest=5e3))
    analysis = analyze(case, time="10 min", model=model, segments=2)
    linear, function = analysis.linearize(), analysis.dynamics().function
    point, n = np.r_[linear.x, linear.u], len(linear.x)
    steps = 1e-7 * abs(point) + 1e-5

    def values(z):
        return ca.vertcat(*function(z[:n], z[n:])).full().ravel()

    changes = np.array([values(point + step) - values(point - step) for step in np.diag(steps)])
    exact = np.block(
        [[m.toarray() for m in row] for row in ((linear.A, linear.B), (linear.C, linear.D))]
    )
    assert exact == pytest.approx(changes.T / (2 * steps), rel=1e-5, abs=1e-9)
    system = analysis.port_hamiltonian()
    rate = (system.J - system.R) @ system.Q @ system.x + system.G @ system.u + system.E @ system.d
    assert linear.xdot == pytest.approx(system.Q @ rate, abs=1e-9)


def test_static_gain_matches_two_steady_states():
    outputs = ["b.p", "a.q", "line.q"]
    linear = analyze(line(segments=3), model="lumped").linearize(outputs=outputs)
    assert linear.inputs == ("b.injection", "a.pressure")
    for gain, supply, demand in zip(
        linear.frequency_response(0)[..., 0].T, (0, 100), (-0.01, 0), strict=True
    ):
        up, down = (
            gasfmu.steady(line(50e5 + s * supply, 30 + s * demand, segments=3)) for s in (1, -1)
        )
        expected = [(up[name][0] - down[name][0]) / (2 * (supply - demand)) for name in outputs]
        assert gain == pytest.approx(expected, rel=1e-5, abs=1e-10)


@pytest.mark.parametrize("segments", [4, 300])
def test_modes_of_a_closed_pipe(segments):
    """A ladder has λ² + (R/L) λ + ω² = 0 with ω = 2 c/Δx · sin(kπ/2N), and one mode at zero."""
    case = line(gas=IDEAL, segments=segments).with_(
        nodes={
            "a": {"pressure": None, "initial_pressure": 50e5},
            "b": {"demand": None, "initial_pressure": 50e5},
        }
    )
    modes = analyze(case).linearize().modes(5)
    decay = 16 * 1e-5 * C2 / (0.36 * 50e5)
    omega = 2 * C2**0.5 * segments / LENGTH * np.sin(np.array([1, 2]) * np.pi / (2 * segments))
    assert modes["real"].tolist() == pytest.approx([0] + 4 * [-decay], rel=1e-5)
    ringing = np.repeat(np.sqrt(omega**2 - decay**2), 2)
    assert abs(modes["imag"]).tolist() == pytest.approx([0, *ringing])


def test_water_line_responds_as_a_series_circuit():
    water = {"preset": "water", "bulk_modulus": 2e9, "standard_density": 1000, "viscosity": 1e-3}
    linear = analyze(line(101325, 0.0, water, segments=1)).linearize("a.pressure", "b.p")
    c, inductance = LENGTH * AREA / 4e9, 1000 * LENGTH / AREA
    r, s = 128e-3 * LENGTH / (math.pi * 0.6**4), 1j * np.logspace(-3, 0, 7)
    expected = 1 / (inductance * c * s**2 + r * c * s + 1)
    assert linear.frequency_response(s.imag)[0, 0] == pytest.approx(expected)


def test_scipy_and_control_get_the_same_system():
    linear = analyze(triangle()).linearize(outputs="n3.p")
    response = linear.frequency_response(1e-3)[..., 0]
    dense = linear.to_scipy()
    assert dense.C @ np.linalg.solve(1e-3j * np.eye(5) - dense.A, dense.B) == pytest.approx(
        response
    )
    pytest.importorskip("control")
    system = linear.to_control()
    assert system.output_labels == ["n3_p"]
    assert system(1e-3j) == pytest.approx(response)


def test_optimal_control_finds_the_supply_pressure_of_the_square_law():
    case = line(gas=IDEAL, segments=1, friction_factor=0.01)
    model = analyze(case, model="lumped").dynamics("a.pressure", "b.p")
    steps, h, scale = 30, 600, ca.diag(model.x)
    problem = ca.Opti()
    x, u = problem.variable(2, steps), problem.variable(steps)
    before, cost = ca.DM.ones(2), 0
    for k in range(steps):
        found = model.function(x=scale @ x[:, k], u=1e5 * u[k])
        problem.subject_to(x[:, k] == before + h * found["xdot"] / model.x)
        before, cost = x[:, k], cost + (found["y"] / 1e5 - 52) ** 2
    problem.subject_to(problem.bounded(40, u, 54))
    problem.minimize(cost)
    problem.set_initial(x, 1)
    problem.set_initial(u, 50)
    problem.solver("ipopt", {"print_time": False}, {"print_level": 0, "sb": "yes"})
    supply = problem.solve().value(u)
    # pa − pb = R q with pM from the cubic mean; the square law differs by (Δp/p)²/12 of the drop.
    drop = 0.01 * 0.72**2 * C2 * LENGTH * 30**2 / (0.6 * AREA**2)
    assert supply[0] == pytest.approx(54, rel=1e-6)
    assert supply[-1] == pytest.approx(math.sqrt(52e5**2 + drop) / 1e5, rel=1e-5)
