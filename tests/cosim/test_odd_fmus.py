"""Attached FMUs with unusual units, values and faults."""

import math
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from cases import line
from cosim.conftest import rewrite

import gasfmu
from gasfmu.cosim.ports import scale_of

pytestmark = pytest.mark.filterwarnings("ignore:.*the model holds")
SHORT = {"stop": 900, "step": 300, "fixed_step": True}


def attached(path, *connections, **fmu):
    return line(simulation=SHORT).with_(
        fmus={"x": {"path": path, **fmu}},
        connections=[dict(zip(("from", "to", "unit"), x, strict=False)) for x in connections],
    )


def boosted(*connections, **fmu):
    return attached(fmu.pop("path"), *connections, **fmu).with_(
        nodes={"c": {"demand": 5, "volume": 100}},
        compressors={"k": {"from": "b", "to": "c", "ratio": 1.1}},
    )


def defined(factor=1.0, offset=0.0, **powers):
    return SimpleNamespace(factor=factor, offset=offset, **powers)


@pytest.mark.parametrize(
    ("name", "definition", "expected"),
    [
        ("MW", None, ("W", 1e6, 0)),
        ("%", None, ("1", 0.01, 0)),
        ("kg/h", None, ("kg/s", 1 / 3600, 0)),
        ("degC", defined(offset=273.15, K=1), ("K", 1, 273.15)),
        ("degC", defined(K=1), ("K", 1, 273.15)),
        ("barg", defined(1e5, kg=1, m=-1, s=-2), ("Pa", 1e5, 101325)),
        ("bar", defined(1e5, 1e5, kg=1, m=-1, s=-2), ("Pa", 1e5, 1e5)),
        ("Sm3/h", defined(1 / 3600, m=3, s=-1), ("m3/s", 273.15 / 288.15 / 3600, 0)),
        ("C", defined(A=1, s=1), ("s*A", 1, 0)),
        ("Mm3/d", None, ("m3/s", 1e6 / 86400, 0)),
        ("km3/h", None, ("m3/s", 1e3 / 3600, 0)),
        ("mm3/s", None, ("m3/s", 1e-9, 0)),
        ("MNm3/d", defined(1e3 / 86400, m=3, s=-1), ("m3/s", 1e3 / 86400, 0)),
        ("MSm3/d", defined(1e3 / 86400, m=3, s=-1), ("m3/s", 273.15 / 288.15 / 86.4, 0)),
        ("Sm3/s", defined(273.15 / 288.15, m=3, s=-1), ("m3/s", 273.15 / 288.15, 0)),
        ("scf/s", defined(0.3048**3, m=3, s=-1), ("m3/s", 0.3048**3 * 491.67 / 519.67, 0)),
        ("mpa", defined(1e-3, kg=1, m=-1, s=-2), ("Pa", 1e-3, 0)),
        ("mvar", defined(1e-3, kg=1, m=2, s=-3), ("var", 1e-3, 0)),
        ("pu", defined(230, kg=1, m=2, s=-3, A=-1), ("V", 230, 0)),
        ("Hz", None, ("s-1", 1, 0)),
        ("rpm", None, ("s-1*rad", math.pi / 30, 0)),
        ("kWh/Nm3", None, ("kWh/Nm3", 1, 0)),
        ("Nm3", None, ("Nm3", 1, 0)),
        ("EUR/MWh", defined(), ("EUR/MWh", 1, 0)),
    ],
)
def test_units_lead_to_si(name, definition, expected):
    assert scale_of(name, definition) == pytest.approx(expected)


def test_a_definition_counts_against_its_name_and_says_so(burners, tmp_path):
    path = rewrite(
        burners["rolling"],
        tmp_path / "x.fmu",
        lambda k, x: x.replace(b'"1e5"', b'"1e3"') if k.endswith(".xml") else x,
    )
    with pytest.warns(gasfmu.RangeWarning, match='defines "bar" as 1000 Pa, though'):
        results = gasfmu.steady(attached(path, ("a.p", "x.p")))
    assert results["x.bare"][0] == pytest.approx(0.2 * 5000)


def test_a_warning_of_fmi_2_is_given_once_also_across_a_snapshot(burners):
    case = attached(burners["rolling"], parameters={"label": "sooty"})
    with gasfmu.Simulation(case, engine="network") as sim:
        with pytest.warns(gasfmu.RangeWarning, match="the flame is sooty") as caught:
            sim.run(600)
            with sim.branch() as other:
                other.run()
        assert len(caught) == len(sim.results().warnings) == len(other.results().warnings) == 1


def test_a_temperature_difference_has_no_offset(variant):
    path = variant(bare={"unit": "degC", "relativeQuantity": "true"}, fuel={"unit": "degC"})
    results = gasfmu.steady(attached(path, inputs={"p": 50}))
    assert (results["x.bare"][0], results["x.fuel"][0]) == pytest.approx((10, 283.15))


def test_a_bare_number_is_not_guessed_to_be_a_share(burners, variant):
    def case(*unit):
        other = {"y": {"path": burners["forward"], "inputs": {"p": 250}}}
        return attached(variant(p={"unit": "%"}), ("y.bare", "x.p", *unit)).with_(fmus=other)

    with pytest.raises(gasfmu.CaseError, match=r'"y\.bare" declares no unit'):
        gasfmu.steady(case())
    assert gasfmu.steady(case("%"))["x.bare"][0] == pytest.approx(0.2 * 50)
    assert gasfmu.steady(case("1"))["x.bare"][0] == pytest.approx(0.2 * 5000)


@pytest.mark.parametrize("engine", ["fmu", "network"])
@pytest.mark.parametrize(
    ("target", "unit", "values", "message"),
    [
        ("k.ratio", "1", [1.2, 1.2, 0.9], '"k.ratio" to 0.9, but it must be at least 1'),
        ("a.pressure", "bar", [50, 50, -1], '"a.pressure" to -100000 Pa, but it must be at least'),
    ],
)
def test_a_set_point_out_of_range_is_named(burners, engine, target, unit, values, message):
    profile = gasfmu.Profile([0, 300, 600], values, interpolation="step")
    case = boosted(
        ("x.bare", target, unit),
        path=burners["forward"],
        parameters={"gain": 1},
        inputs={"p": profile},
    )
    with pytest.raises(gasfmu.SimulationError, match=f'"x.bare" sets {message}') as caught:
        gasfmu.run(case, engine=engine)
    assert list(caught.value.results.time) == [0, 300, 600]


def test_a_trial_of_a_loop_may_be_out_of_range(burners):
    """The ratio is 2.11 - pb / 44.6 bar: under 1 at rest, and over 1 at the solution."""
    case = boosted(
        ("b.p", "x.p"),
        ("x.bare", "y.p", "bar"),
        ("z.bare", "y.p", "bar"),
        ("y.bare", "k.ratio"),
        path=burners["rolling"],
        parameters={"gain": -1 / 44.6},
    ).with_(
        fmus={
            "y": {"path": burners["rolling"], "parameters": {"gain": 1}},
            "z": {"path": burners["rolling"], "parameters": {"gain": 1}, "inputs": {"p": 2.11}},
        }
    )
    results = gasfmu.steady(case)
    ratio = results["c.p"][0] / results["b.p"][0]
    assert 1 < ratio == pytest.approx(2.11 - results["b.p"][0] / 44.6e5, rel=1e-4)


def test_any_integer_but_zero_is_on(burners):
    case = boosted(("x.steps", "k.running"), path=burners["forward"]).with_(
        pipes={"beside": {"from": "a", "to": "c", "length": 50e3}}
    )
    with gasfmu.Simulation(case, engine="network") as sim:
        sim.run()
        assert (sim["x.steps"], sim["k.running"]) == (3, 1)


def test_a_script_sets_a_tunable_parameter(variant):
    case = attached(variant(gain={"variability": "tunable"}), inputs={"p": 10})
    with gasfmu.Simulation(case, engine="network") as sim:
        sim.at(300, {"x.gain": 0.5})
        sim.run(600)
        with sim.branch() as other:
            other.run()
        with pytest.raises(gasfmu.CaseError, match="cannot be set"):
            sim["x.limit"] = 1
    assert sim.results()["x.fuel"] == pytest.approx([2, 2, 5])
    assert other.results()["x.fuel"] == pytest.approx([5, 5])


def test_a_linear_profile_is_read_at_the_end_of_the_step(burners):
    case = attached(burners["forward"], inputs={"p": [[0, 0], [900, 30]]})
    assert gasfmu.run(case, engine="network")["x.fuel"] == pytest.approx([0, 2, 4, 6], rel=1e-12)


def test_rounding_makes_no_extra_step(burners):
    case = attached(burners["forward"]).with_(simulation={"step": 0.3})
    with gasfmu.Simulation(case, engine="network") as sim:
        assert [sim.step() for _ in range(3)][-1] < 0.9
        sim.run(0.9)
        assert sim["x.steps"] == 3


def test_a_failed_start_leaves_nothing_behind(burners, variant, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    (tmp_path / "file").touch()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.chdir(tmp_path)
    for case, out, message in (
        (attached(burners["windows"]), None, "no binary"),
        (attached(burners["forward"], parameters={"gian": 1}), None, "gian"),
        (attached(variant(library=b"junk")), None, '"x" fails to load'),
        (attached(burners["forward"]), tmp_path / "file", "file"),
    ):
        with pytest.raises((gasfmu.GasFmuError, OSError), match=message) as caught:
            gasfmu.run(case, out, engine="network")
        assert not list(scratch.iterdir()), caught.value
        assert Path.cwd() == tmp_path
