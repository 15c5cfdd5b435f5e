"""The port-Hamiltonian matrices and the figures of single pipes."""

import math

import numpy as np
import pytest
from cases import line, random_tables, triangle
from scipy.io import loadmat
from scipy.sparse import csr_array

import gasfmu
from gasfmu.physics import pipe as pipe_law
from gasfmu.studies.analysis.analyze import analyze

IDEAL = {"compressibility": 1.0, "temperature": 280.0, "standard_density": 0.72}
C2, AREA, LENGTH = 518.28 * 280, math.pi * 0.09, 50e3


def derivative(system):
    effort = system.Q @ system.x
    return (system.J - system.R) @ effort + system.G @ system.u + system.E @ system.d


@pytest.mark.parametrize("seed", range(4))
def test_j_is_skew_and_r_is_not_negative(seed):
    analysis = analyze(gasfmu.Case(**random_tables(seed)), segments=2)
    rng = np.random.default_rng(seed)
    parts = analysis.port_hamiltonian(), analysis.port_hamiltonian("p1"), *analysis.split("p1[2]")
    for system in parts:
        assert not (system.J + system.J.T).count_nonzero()
        assert (system.Q.diagonal() > 0).all()
        flows = np.array([name.endswith(".q") for name in system.states])
        for size in (0, 1e-4, 100):
            x = np.where(flows, rng.normal(0, size, len(flows)) / system.Q.diagonal(), system.x)
            assert np.linalg.eigvalsh(system.resistance(x).toarray()).min() >= 0


@pytest.mark.parametrize("model", ["phs", "lumped", "real"])
def test_matrices_give_the_simulated_derivative(model):
    case = gasfmu.Case(**random_tables(1, shortest=20e3))
    options = {"segments": 1, "model": model, "step": 0.5}
    system = analyze(case, time=200, **options).port_hamiltonian()
    results = gasfmu.run(case, engine="network", stop=200.5, **options)
    simulated = np.array([results[name][-1] - results[name][-3] for name in system.states])
    assert system.Q @ derivative(system) == pytest.approx(simulated, rel=1e-3, abs=1e-7)


def test_pi_pipe_and_its_parts_have_the_closed_forms():
    case = line(gas=IDEAL, segments=1, friction_factor=0.01).with_({"nodes.b.height": 300})
    analysis = analyze(case)
    pa, pb = 50e5, analysis.state["b.p"]
    mean = 2 / 3 * (pa**3 - pb**3) / (pa**2 - pb**2)
    c, inductance = LENGTH * AREA / (2 * 0.72 * C2), 0.72 * LENGTH / AREA
    r = 0.01 * 0.72**2 * C2 * LENGTH * 30 / (2 * 0.6 * AREA**2 * mean)
    d = 9.80665 * 300 * mean / C2
    row = analysis.pi_equivalents().loc["line"]
    assert row.tolist() == pytest.approx([30, r, 2 * r, inductance, c, c, d])

    system = analysis.port_hamiltonian("line")
    assert system.states == ("a.p", "b.p", "line.q")
    assert system.J.toarray().tolist() == [[0, 0, -1], [0, 0, 1], [1, -1, 0]]
    assert system.G.toarray().tolist() == [[1, 0], [0, 1], [0, 0]]
    assert system.E.toarray().tolist() == [[0], [0], [-1]]
    assert system.R.toarray() == pytest.approx(np.diag([0, 0, r]))
    assert system.Q.toarray() == pytest.approx(np.diag([1 / c, 1 / c, 1 / inductance]))
    assert derivative(system) == pytest.approx(0, abs=1e-4)

    c_a, rl, _ = analysis.split("line")
    assert rl.inputs == ("a.pressure", "b.pressure")
    assert rl.G.toarray().tolist() == [[1, -1]]
    assert derivative(rl) == pytest.approx(0, abs=1e-4)
    assert rl.resistance(2 * rl.x, rl.u / 2)[0, 0] == pytest.approx(4 * r)
    assert c_a.x == pytest.approx([c * pa])


def test_index_is_the_laminar_resistance_at_the_highest_pressure():
    analysis = analyze(line(gas=IDEAL, segments=1, efficiency=0.9))
    for p_max, pressure in ((None, 50e5), (80e5, 80e5)):
        row = analysis.passivity(p_max).loc["line"]
        laminar = 32 * 1e-5 * 0.72 * C2 * LENGTH / (0.81 * 0.36 * AREA * pressure)
        assert [row.ofp_index, row.least_slope] == pytest.approx([laminar, laminar])
        assert row.monotone and row.eip


def test_index_of_water_is_hagen_poiseuille():
    case = line(5e5, 0.1, {"preset": "water", "viscosity": 1e-3}, segments=1)
    expected = 128 * 1e-3 * LENGTH / (math.pi * 0.6**4)
    assert analyze(case).passivity()["ofp_index"].item() == pytest.approx(expected, rel=1e-3)


def test_height_margin():
    row = analyze(line(gas=IDEAL, segments=1).with_({"nodes.b.height": -800})).passivity().iloc[0]
    assert row.height_margin == pytest.approx(6 * C2 / 9.80665 - 800)
    assert row.height_condition and not row.eip


def test_a_falling_friction_law_is_found(monkeypatch):
    def dip(reynolds, *_):
        return 64 - 40 / (1 + ((reynolds - 2150) / 100) ** 2)

    case = line(segments=1)
    analyze(case)  # Caches the solver's laws, so that the false one cannot reach other tests.
    monkeypatch.setattr(pipe_law, "poiseuille_number", dip)
    row = analyze(case).passivity().iloc[0]
    assert not row.monotone and not row.eip


def test_folder_holds_report_matrices_and_tables(tmp_path):
    case = triangle(500).with_(pipes={"=x": {"from": "n2", "to": "n3", "length": 9e3}})
    system = analyze(case, tmp_path, segments=1).port_hamiltonian()
    arrays, mat = (
        np.load(tmp_path / "port_hamiltonian.npz"),
        loadmat(tmp_path / "port_hamiltonian.mat"),
    )
    parts = tuple(arrays[f"G_{part}"] for part in ("data", "indices", "indptr"))
    assert (csr_array(parts, arrays["G_shape"]) != system.G).nnz == 0
    assert (mat["R"] != system.R).nnz == 0
    assert tuple(arrays["states"]) == tuple(x.item() for x in mat["states"][:, 0]) == system.states
    assert "\n'=x," in (tmp_path / "passivity.csv").read_text()
    assert "Slowest modes" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda a: a.port_hamiltonian("p21x"), "unknown pipe"),
        (lambda a: a.linearize("n2.injektion"), 'did you mean "n2.injection"'),
        (lambda a: a.linearize(outputs=[]), "at least one output"),
        (lambda a: a.passivity(-1), "above 0"),
        (lambda a: a.linearize().save("model.txt"), "npz"),
        (lambda a: analyze(a.case, state={"n2.p": -1}), "above 0"),
    ],
)
def test_bad_input_is_explained(ask, message):
    with pytest.raises(gasfmu.CaseError, match=message):
        ask(analyze("triangle"))
