"""A branch that is added by the recipe of the architecture page works in every engine."""

from dataclasses import dataclass
from itertools import product

import fmpy
import numpy as np
import pandas as pd
import pytest
from components.booster import (
    BURN,
    LOSS,
    POINTS,
    SPEED,
    SUPPLY,
    Booster,
    HeavyBooster,
    boosted,
    settled,
)
from scipy.integrate import trapezoid
from solver.backends import ENGINES, Bench, run_engine
from solver.inputs import GAS

import gasfmu
from gasfmu.case import case
from gasfmu.components import BRANCHES
from gasfmu.components.base import Balance, Branch
from gasfmu.components.variables import input_, parameter
from gasfmu.fmi.build import unpacked_fmu
from gasfmu.values import schema

each_kind = pytest.mark.parametrize("kind", [Booster, HeavyBooster])
each_place = pytest.mark.parametrize("at_supply", [False, True])
RISING = gasfmu.Profile([0, 60, 300], [30, 30, 50])
"""A demand that passes a point of the curve."""
TRIMS = [f"trim{i}" for i in range(16)]


@dataclass(frozen=True)
class Bottle(Branch):
    """A linear loss with a fixed capacity at each end, and with many set-points that lift."""

    table = "bottles"
    settings = (
        parameter("size", "m3/Pa", "Capacity at each end", 0.1),
        *(input_(name, "Pa", "A lift", difference=True) for name in TRIMS),
    )

    def _drive(self, v):
        return v.pa - v.pb + sum(v[name] for name in TRIMS)

    def law(self, v, q):
        return Balance(0.0, self._drive(v) - 1e4 * q)

    def capacity(self, v):
        return v.size

    def outputs(self, v):
        q = self._drive(v) / 1e4
        return {"q": q, "qa": -q, "qb": q}


@pytest.fixture(autouse=True)
def listed(monkeypatch):
    """As if the new branches were in the catalogue."""
    new = Bottle(), Booster(), HeavyBooster()
    monkeypatch.setattr(case, "BRANCHES", (*BRANCHES, *new))
    monkeypatch.setattr(schema, "TABLES", (*schema.TABLES, *(x.table for x in new)))
    for branch in new:
        monkeypatch.setitem(schema.ELEMENTS, branch.table, {x.name: x for x in branch.settings})


@pytest.mark.parametrize("backend", ENGINES)
def test_its_capacity_and_all_its_set_points_count(backend):
    lifts = {name: 100.0 * i for i, name in enumerate(TRIMS)}
    network = gasfmu.Case(
        gas=GAS,
        simulation={"stop": 120},
        nodes={"a": {"pressure": 50e5}, "b": {"demand": 10}},
        bottles={"x": {"from": "a", "to": "b", **lifts}},
    )
    columns, outlet = run_engine(backend, network).columns, 49e5 + sum(lifts.values())
    assert columns["b.p"] == pytest.approx(outlet)
    assert columns["linepack"] == pytest.approx(0.1 * (50e5 + outlet))


def check_row(columns, row, expected, rel=1e-6):
    found = {name: columns[name][row] for name in expected}
    assert found == pytest.approx(expected, rel=rel, abs=1e-6)


def check_books(results, rel=1e-4):
    """What has left is the load and the fuel, and what has entered is the supply's inflow."""
    books, time = results.balance, results.time
    left = trapezoid(results["x.fuel"] - results["b.q"], time)
    assert books["left"][-1] == pytest.approx(left, rel=rel)
    assert books["entered"][-1] == pytest.approx(trapezoid(results["s.q"], time), rel=rel)
    assert abs(books["residual"]).max() < 1e-9 * left


@pytest.mark.parametrize(
    ("backend", "at_supply", "kind"),
    [
        *product(ENGINES, [False, True], [Booster, HeavyBooster]),
        ("export-native", False, Booster),  # It takes many seconds to compile.
    ],
)
def test_readings_and_offtake_go_from_one_closed_form_to_the_next(
    backend, at_supply, kind, tmp_path
):
    outcome = Bench(tmp_path).outcome(backend, boosted(kind, at_supply, RISING, stop=3600))
    assert not outcome.failure
    check_row(outcome.columns, 0, settled(at_supply))
    check_row(outcome.columns, -1, settled(at_supply, 50.0))


@pytest.mark.parametrize("demand", [5.0, 25.0, 70.0])
def test_a_curve_passes_through_its_points_and_is_level_beyond_them(demand):
    check_row(gasfmu.steady(boosted(Booster, demand=demand)), 0, settled(demand=demand))


@each_kind
@each_place
@pytest.mark.parametrize("backend", ENGINES)
def test_the_offtake_is_in_the_books(backend, at_supply, kind):
    engine, runtime = backend.split("-")
    network = boosted(kind, at_supply, RISING, step=2, stop=400)
    results = gasfmu.run(network, engine=engine, runtime=runtime)
    check_books(results)
    ratio = results["b.p"] / results["s.p" if at_supply else "a.p"]
    assert results["x.fuel"] == pytest.approx(BURN * results["x.q"] * ratio, rel=1e-6)


@each_place
@pytest.mark.parametrize("coupling", ["jacobi", "gauss_seidel"])
def test_an_explicit_coupling_draws_the_offtake(coupling, at_supply):
    network = boosted(HeavyBooster, at_supply, RISING, coupling=coupling, step=1, stop=1500)
    results = gasfmu.run(network)
    check_row(results, 0, settled(at_supply))
    check_row(results, -1, settled(at_supply, 50.0), rel=1e-4)
    check_books(results, rel=1e-3)


@each_place
@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_the_offtake_takes_each_tracked_gas_by_its_share(engine, at_supply):
    """The second gas is the first by another name, so the closed form holds."""
    own = {key: value for key, value in GAS.items() if key != "temperature"}
    network = boosted(Booster, at_supply, stop="10 h").with_(
        {"nodes.s.feed.twin": gasfmu.Profile([0, 600], [0.1, 0.4])}, gases={"twin": own}
    )
    results = gasfmu.run(network, engine=engine)
    check_row(results, 0, settled(at_supply) | {"b.share.twin": 0.1})
    check_row(results, -1, settled(at_supply) | {"b.share.twin": 0.4})
    check_books(results)
    books = results.balance
    for account in ("entered.twin", "left.twin"):
        rate = np.diff(books[account])[-1] / 60
        assert rate == pytest.approx(0.4 * settled(at_supply)["s.q"], rel=1e-5), account
    assert abs(books["residual.twin"]).max() < 1e-9 * books["entered.twin"][-1]


@each_kind
@each_place
@pytest.mark.parametrize("engine", ["network", "fmu"])
def test_a_snapshot_keeps_the_curve_the_readings_and_the_books(engine, at_supply, kind, tmp_path):
    with gasfmu.Simulation(boosted(kind, at_supply, stop=3600), engine=engine) as sim:
        sim.run(120)
        sim.snapshot().save(tmp_path / "early.json")
    with gasfmu.Simulation(gasfmu.Snapshot.load(tmp_path / "early.json")) as resumed:
        resumed.run(240)
        resumed["x.speed"] = 0.6
        resumed.run()
    results, before = resumed.results(), settled(at_supply)
    check_row(results, 0, before)
    check_row(results, -1, settled(at_supply, speed=0.6))
    assert results.balance["left"][2] == pytest.approx(240 * before["s.q"])


@pytest.mark.parametrize("runtime", ["python", "native"])
def test_its_fmu_has_the_curve_the_readings_and_the_offtake(runtime):
    folder, lift = unpacked_fmu(Booster(), runtime), 7.25e5
    values = {"head.points": len(POINTS), "pa": SUPPLY, "pb": SUPPLY + lift - 30 * LOSS}
    for i, (x, y) in enumerate(POINTS, 1):
        values |= {f"head.x[{i}]": x, f"head.y[{i}]": y}
    found = {x.name: x for x in fmpy.read_model_description(folder).modelVariables}
    assert [(found[x].causality, found[x].unit) for x in ("head.x[16]", "head.y[1]", "duty")] == [
        ("parameter", "m3/s"),
        ("parameter", "Pa"),
        ("output", "W"),
    ]
    options = {"stop_time": 1, "output_interval": 1, "fmi_type": "CoSimulation"}
    rows = fmpy.simulate_fmu(str(folder), start_values=values, **options)
    fuel = BURN * 30 * values["pb"] / SUPPLY
    check_row(rows, -1, {"q": 30, "qb": 30, "qa": -30 - fuel, "fuel": fuel})


@each_kind
@each_place
def test_the_linear_model_has_the_gains_of_the_closed_form(at_supply, kind):
    analysis, outputs = gasfmu.analyze(boosted(kind, at_supply)), ["b.p", "s.q", "x.fuel", "x.duty"]
    assert analysis.state["b.p"] == pytest.approx(settled(at_supply)["b.p"])
    linear = analysis.linearize(inputs=["b.injection", "x.speed"], outputs=outputs)
    a, b, c, d = (x.toarray() for x in (linear.A, linear.B, linear.C, linear.D))
    gains = d - c @ np.linalg.solve(a, b)
    for column, step in enumerate(([-1e-3, 0], [0, 1e-3])):
        up, down = (settled(at_supply, *np.add([30, SPEED], x)) for x in (step, np.negative(step)))
        expected = [(up[name] - down[name]) / 2e-3 for name in outputs]
        assert gains[:, column] == pytest.approx(expected, rel=1e-5)


@each_kind
@each_place
def test_the_port_hamiltonian_form_rests_in_the_steady_state(at_supply, kind):
    system = gasfmu.analyze(boosted(kind, at_supply)).port_hamiltonian()
    rate = (system.J - system.R) @ system.Q @ system.x + system.G @ system.u + system.E @ system.d
    assert rate == pytest.approx(0, abs=1e-4)


@each_kind
@each_place
@pytest.mark.parametrize("time", [0, 180, 360])
def test_its_derivatives_agree_with_differences(time, at_supply, kind):
    network = boosted(kind, at_supply, RISING, stop=360, fixed_step=True)
    numbers = {f"{kind.table}.x.{k}": x for k, x in (("loss", LOSS), ("burn", BURN))}
    numbers |= {f"{kind.table}.x.speed": SPEED, "nodes.s.pressure": SUPPLY}
    curve, columns = f"{kind.table}.x.head", ["x.duty", "x.fuel", "b.p", "s.q"]

    def difference(path, value, step):
        """Per relative change of a value, as are the derivatives below."""
        up, down = (gasfmu.run(network.with_({path: value + x})) for x in (step, -step))
        return [(up[name] - down[name])[time // 60] / 2e-4 for name in columns]

    expected = [difference(path, x, 1e-4 * x) for path, x in numbers.items()]
    points = np.array(POINTS)
    for own in np.eye(len(points)):
        expected.append(difference(curve, points, 1e-4 * points * np.outer(own, [0, 1])))
    for name, slopes in zip(columns, np.transpose(expected), strict=True):
        found = gasfmu.gradient(network, {name: {time: 1}}, [*numbers, curve])
        scaled = [*(found[path] * x for path, x in numbers.items()), *found[curve] * points[:, 1]]
        assert scaled == pytest.approx(slopes, rel=1e-5, abs=1e-7 * abs(found.value)), name


def test_a_curve_survives_a_case_file(tmp_path):
    written = [["36000 Nm3/h", "9 bar"], *POINTS[1:]]
    gasfmu.save(boosted(Booster).with_({"boosters.x.head": written}), tmp_path / "case.toml")
    loaded = gasfmu.load(tmp_path / "case.toml")
    np.testing.assert_allclose(loaded.elements["x"].values["head"], POINTS)
    check_row(gasfmu.steady(loaded), 0, settled())


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ([[20, 2e5], [10, 1e5]], "point 2: the flow must rise from point to point; sort"),
        ([[10, 2e5], [10, 1e5]], "point 2: the flow must rise"),
        (np.array([[20, 2e5], [10, 1e5]]), "point 2: the flow must rise"),
        ([10, 2e5], r"point 1: expected \[flow, lift\], not 10"),
        ([], r"expected a list of 1 to 16 \[flow, lift\] pairs"),
        ("3 bar", "expected a list of 1 to 16"),
        ([[i, 1e5] for i in range(17)], "expected a list of 1 to 16"),
        ([[10, "3 m"]], 'point 1: "m" is the wrong kind of unit; it takes a unit such as bar'),
        ([[10, -1e5]], "point 1: .*at least"),
        ([[float("nan"), 1e5]], "point 1: .*finite"),
    ],
)
def test_a_bad_curve_is_refused_with_its_place(head, message):
    with pytest.raises(gasfmu.CaseError, match=rf"boosters\.x\.head: {message}"):
        boosted(Booster).with_({"boosters.x.head": head})


def test_a_curve_in_a_file_needs_its_units(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(
        'format = 1\n[nodes]\ns = { pressure = "50 bar" }\nb = {}\n'
        '[boosters]\nx = { from = "s", to = "b", head = [["10 Nm3/s", 9]] }\n'
    )
    with pytest.raises(gasfmu.CaseError, match=r"boosters\.x\.head: point 1: .*unit"):
        gasfmu.load(path)


def measured():
    rows = [{"time": time} | settled() for time in (0, 300, 600)]
    return pd.DataFrame(rows)[["time", "b.p", "x.fuel"]]


def test_calibrate_fits_a_parameter_to_a_reading():
    network = boosted(Booster).with_({"boosters.x.burn": 0.02})
    found = gasfmu.calibrate(network, measured(), "x.burn", accuracy={"b.p": 1e3, "x.fuel": 0.01})
    assert found.values["boosters.x.burn"] == pytest.approx(BURN, rel=1e-4)


@pytest.mark.parametrize("fit", ["boosters.x.head", "boosters.x.*"])
def test_calibrate_refuses_a_curve_by_name(fit):
    with pytest.raises(gasfmu.CaseError, match=r'fit: "boosters\.x\.head" is a curve'):
        gasfmu.calibrate(boosted(Booster), measured(), fit)
