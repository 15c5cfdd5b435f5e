"""One table of right values, failures and warnings, held against every back end.

A "converged" value is that of the `real` model at a far shorter step and with far more segments.
`test_target.py` holds the single pipes among them to an independent solver.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pytest
from solver import inputs
from solver.backends import BACKENDS, EXPORTS, Bench
from solver.inputs import C2, DROP, later, line, stored

import gasfmu

BAR, AIR = 1e5, 101325.0


class Row(NamedTuple):
    case: Callable
    check: Callable
    backends: tuple = BACKENDS
    inputs: dict | None = None


def columns_of(outcome):
    assert not outcome.failure
    return outcome.columns


def reads(column, time, value, within):
    def check(outcome):
        columns = columns_of(outcome)
        (row,) = np.flatnonzero(np.isclose(columns["time"], time))
        assert columns[column][row] == pytest.approx(value, abs=within)

    return check


def rests(**pressures):
    """The nodes have these pressures from the first row to the last."""

    def check(outcome):
        for node, value in pressures.items():
            assert columns_of(outcome)[f"{node}.p"] == pytest.approx(value, rel=2e-5), node

    return check


def fails(*texts, after=None):
    """The run stops with all of the texts: at the start, or once it has a row for `after`."""

    def check(outcome):
        assert outcome.failure
        for text in texts:
            assert text in outcome.failure
        end = max(outcome.columns.get("time", ()), default=0)
        assert end == 0 if after is None else end >= after

    return check


def warns(text):
    def check(outcome):
        assert not outcome.failure
        assert sum(text in warning for warning in outcome.warnings) == 1, outcome.warnings

    return check


def is_quiet(outcome):
    assert not outcome.failure
    assert outcome.warnings == ()


def packs_as_a_real_gas(outcome):
    """A finite-volume solver with CoolProp's density gave the value; Papay's is about 1 % off."""
    assert np.ptp(columns_of(outcome)["linepack"]) == pytest.approx(4.85e6, rel=0.015)


def stops_circling(outcome):
    """A frozen gravity term keeps 7.3 m³/s going. What may remain is a sound wave of 0.15 m³/s."""
    for pipe in ("ab", "bc", "ac"):
        assert columns_of(outcome)[f"{pipe}.q"][-1] == pytest.approx(0, abs=0.5), pipe


def boosts_by_its_ratio(outcome):
    columns = columns_of(outcome)
    assert columns["e.p"] == pytest.approx(1.3 * columns["i.p"], rel=2e-5)
    assert columns["e.p"] == pytest.approx(68.3 * BAR, abs=0.2 * BAR)


def vents_as_a_nozzle(outcome):
    """A choked nozzle of 0.1 m passes 102 kg/s of methane from 70 bar, and less in proportion."""
    columns = columns_of(outcome)
    expected = 102 * columns["v.p"][1:] / (70 * BAR)
    assert 0.717884 * columns["o.q"][1:] == pytest.approx(expected, rel=0.02)


# Where a value is converged, the margin is 2 % of the node's swing.
VALUES = {
    "lockup_lp": Row(
        partial(stored, "lockup_lp", stop=3900), reads("e.p", 3900, AIR + 5320, within=86)
    ),
    "compressor_overshoot": Row(
        partial(stored, "compressor_overshoot", step="1 h", stop="3 h"),
        reads("o.p", 10800, 80 * BAR, within=0.05 * BAR),
    ),
    "trapped_undershoot": Row(
        partial(stored, "trapped_undershoot", step="15 min", stop="90 min"),
        reads("m.p", 5400, AIR + 3.8 * BAR, within=0.02 * BAR),
    ),
    "pipe_overshoot": Row(
        partial(stored, "pipe_overshoot", stop="2 h"),
        reads("e.p", 7200, 60.07 * BAR, within=0.28 * BAR),
    ),
    # Converged, with 1 km segments at a step of 2 s. Its Python FMUs would take too long.
    "region": Row(
        lambda: gasfmu.load("region").with_(
            {"simulation.stop": 43500, "compressors.station.max_power": "4.8 MW"},
            pipes={name: {"diameter": 0.7} for name in ("border_west", "west_suction")},
        ),
        reads("suction.p", 43500, 53.09 * BAR, within=0.22 * BAR),
        tuple(x for x in BACKENDS if x != "fmu-python"),
    ),
    "coarse_segments": Row(
        partial(stored, "coarse_segments", stop=660),
        reads("e.p", 660, 66.06 * BAR, within=0.22 * BAR),
    ),
    "fast_pipe": Row(
        partial(stored, "fast_pipe", stop=1620), reads("b.p", 1620, 28.9 * BAR, within=0.72 * BAR)
    ),
    "phs_perpetual_circulation": Row(
        partial(stored, "phs_perpetual_circulation", stop="8 h", step="1 h"), stops_circling
    ),
    "phs_linepack_pack": Row(
        partial(stored, "phs_linepack_pack", stop="8 h", step="1 h", output="1 h"),
        packs_as_a_real_gas,
    ),
    "steady_stub_behind_shut_valve": Row(
        partial(stored, "steady_stub_behind_shut_valve", stop=60), rests(a=40 * BAR, b=40 * BAR)
    ),
    "steady_no_convergence": Row(
        partial(stored, "steady_no_convergence", stop=60),
        rests(n28=1.05 * 5.03576e6, n29=1.05 * 5.03576e6),
    ),
    "steady_idle_compressor": Row(
        partial(stored, "steady_idle_compressor", stop=60), boosts_by_its_ratio
    ),
    "vent_not_choked": Row(partial(stored, "vent_not_choked", stop=3), vents_as_a_nozzle),
}

HUB = math.sqrt((50 * BAR) ** 2 - DROP * 100**2)
HILLTOP = HUB * math.exp(-9.80665 * 400 / C2)
IDLE = {
    f"idle_{part}": Row(inputs.idle_parts, rests(**{f"{part}1": limit}))
    for part, limit in {
        "boosted": 1.3 * HUB,
        "capped": 1.5 * HUB,
        "held": 20 * BAR,
        "starved": HUB,
        "checked": HUB,
        "lossy": HUB - BAR,
        "boosted_lossy": 1.3 * HUB - 2 * BAR,
        "checked_starved": HUB,
        "uphill": HILLTOP,
        "downhill": 1.1 * HILLTOP * math.exp(9.80665 * 600 / C2),
        "shut": HUB,
    }.items()
}


def fault(name, build, good, bad, by_input, *texts):
    """A value that is bad from the start, turns bad later, or is made bad by an FMU's input."""
    turning = partial(build, later(good, bad))
    return {
        f"{name}_at_the_start": Row(partial(build, bad), fails(*texts)),
        f"{name}_later": Row(turning, fails(*texts, after=600)),
        f"{name}_by_input": Row(turning, fails(*texts), EXPORTS, by_input),
    }


def blames_the_load(outcome, after):
    fails('the pressure at node "b" collapses', after=after)(outcome)
    assert '"a"' not in outcome.failure


FAILURES = {
    **fault(
        "joined_supplies",
        inputs.two_supplies,
        False,
        True,
        {"v.open": True},
        "are joined without resistance",
        '"low"',
        '"high"',
    ),
    **fault(
        "set_above_a_supply",
        inputs.regulator_into_supply,
        50 * BAR,
        60 * BAR,
        {"r.outlet_pressure": 60 * BAR},
        '"r" is set to',
        '"low"',
    ),
    **fault(
        "joined_compressor",
        inputs.compressor_beside_valve,
        False,
        True,
        {"v.open": True},
        '"c" runs while its ends are joined',
    ),
    **fault(
        "overload",
        partial(line, 50 * BAR),
        30,
        900,
        {"b.injection": -870},
        'the pressure at node "b" collapses',
    ),
    **fault(
        "cut_off", inputs.load_behind_valve, True, False, {"gate.open": False}, '"town"', '"gate"'
    ),
    **fault("backfeed", inputs.backfeed, 0.1, 0.6, {"biogas.injection": 0.5}, '"biogas"', '"r"'),
    "mistyped_demand_at_the_start": Row(
        partial(inputs.high_pressure_line, 30e3), partial(blames_the_load, after=None)
    ),
    "mistyped_demand_later": Row(
        partial(inputs.high_pressure_line, later(30, 30e3)), partial(blames_the_load, after=600)
    ),
    "backfeed": Row(partial(stored, "backfeed"), fails('"biogas"', '"r"')),
}

WARNINGS = {
    "high_pressure": Row(partial(line, 160 * BAR), warns("150 bar")),
    "high_speed": Row(partial(line, demand=later(30, 160), stop=2400), warns("m/s")),
    "phs_far_from_its_start": Row(inputs.packed_phs_line, warns("phs")),
    "ratio8": Row(partial(stored, "ratio8", stop=120), warns("max_ratio")),
    "ratio8_with_its_own_limit": Row(
        lambda: stored("ratio8", stop=120).with_({"compressors.c.max_ratio": 5}), is_quiet
    ),
    "choking_valve": Row(inputs.valve_into_empty_tank, warns("choke")),
    "quiet": Row(partial(line, demand=later(30, 40)), is_quiet),
}

TABLE = VALUES | IDLE | FAILURES | WARNINGS


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("fmus"))


@pytest.mark.parametrize(
    ("name", "backend"), [(name, x) for name, row in TABLE.items() for x in row.backends]
)
def test_scenario(bench, name, backend):
    row = TABLE[name]
    row.check(bench.outcome(backend, row.case(), row.inputs))


@pytest.mark.parametrize("backend", [x for x in BACKENDS if x != "network-native"])
@pytest.mark.parametrize("name", ["pipe_fmu_newton", "engines_differ"])
def test_the_back_ends_agree_through_the_laminar_blend(bench, name, backend):
    """With fixed steps, so that no error control hides a step that only one back end halves."""
    case = stored(name, {"segments": 1}, fixed_step=True)
    expected = columns_of(bench.outcome("network-native", case))
    found = columns_of(bench.outcome(backend, case))
    assert found["time"] == pytest.approx(expected["time"])
    for node in case.nodes:
        assert found[f"{node}.p"] == pytest.approx(expected[f"{node}.p"], rel=2e-5), node
