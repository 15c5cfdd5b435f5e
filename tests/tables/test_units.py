"""The unit of a column: in its header, given, or both."""

import pytest

import gasfmu

pytestmark = pytest.mark.filterwarnings("error")
SCF, SM3 = 0.0267912, 0.947944
"""In Nm³: 0.3048³ m³ at 60 °F, and 1 m³ at 15 °C."""


@pytest.fixture
def flow(table, town):
    """In Nm³/h, of a column that holds 1 every quarter of an hour."""

    def flow(head, unit=None, column="x"):
        file = table(f"time [min];{head} | 0;1 | 15;1")
        case = town(x={"file": file, "column": column, "unit": unit})
        return 3600 * case.nodes["x"].demand(0)

    return flow


@pytest.mark.parametrize(
    ("units", "expected"),
    [
        (["Mscf/h", "mscf/h", "MCF/h", "mscfh"], 1e3 * SCF),
        (["MMscf/d", "mmscf/day", "MMSCFD", "MMcf/d"], 1e6 * SCF / 24),
        (
            ["MSm3/d", "MSm³/d", "mcm/d", "MCM/d", "mscmd", "10^6 Sm3/d", "Mio. Sm3/d"],
            1e6 * SM3 / 24,
        ),
        (["kNm3/h", "1000 Nm3/h", "1.000 Nm³/h", "10³ m³(n)/h", "x1000 Nm3/h", "Tsd. Nm³/h"], 1e3),
        (["Nm3", "Nm3/15min", "m³ i.N."], 4),
    ],
)
def test_volumes(flow, units, expected):
    assert [flow(f"x [{unit}]") for unit in units] == pytest.approx([expected] * len(units), 1e-5)


@pytest.mark.parametrize(
    ("unit", "megawatts"),
    [
        ("MMBtu/h", 0.293071),
        ("Dth/d", 0.293071 / 24),
        ("therm/h", 0.0293071),
        ("MWth", 1),
        ("kW(th)", 1e-3),
        ("MWh", 4),
        ("GJ", 1e3 / 900),
    ],
)
def test_powers_and_energies(flow, unit, megawatts):
    assert flow(f"x [{unit}]") / flow("x [MW]") == pytest.approx(megawatts, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "pascals"),
    [
        ("4 bar(a)", 4e5),
        ("4 bar abs", 4e5),
        ("4 kPa(a)", 4e3),
        ("4 mbar(g)", 101725),
        ("1 barü", 201325),
    ],
)
def test_pressures(town, text, pascals):
    assert town().with_({"nodes.s.pressure": text}).nodes["s"].pressure == pytest.approx(pascals)


def test_a_given_unit_settles_what_the_header_leaves_open(flow):
    with pytest.raises(gasfmu.CaseError, match='unit = "1000 Nm3/h"'):
        flow("x [1000 m³/h]")
    with pytest.raises(gasfmu.CaseError, match='write unit = "1000 Nm3/h" or "1000 Sm3/h"'):
        flow("x [1000 m³/h]", "Nm3/h")
    assert (
        flow("x [1000 m³/h]", "1000 Nm3/h")
        == flow("x [1000 Nm3/h]", "kNm3/h")
        == pytest.approx(1e3)
    )
    assert flow("x [m3]", "Sm3") == pytest.approx(4 * SM3)


def test_energy_in_a_quarter_of_an_hour_is_not_energy_in_an_hour(flow):
    with pytest.raises(gasfmu.CaseError, match=r"in kWh for each interval, but .*; drop unit"):
        flow("x [kWh]", "kWh/h")


@pytest.mark.parametrize(("head", "column"), [("x [kilo Normkubik]", "x"), ("x_MW", "x_MW")])
def test_a_header_is_never_overridden_in_silence(flow, head, column):
    with pytest.warns(UserWarning, match="is read in Nm3/h, as unit says, although"):
        assert flow(head, "Nm3/h", column) == pytest.approx(1)


def test_a_row_of_units_and_a_unit_without_brackets(flow):
    assert flow("x | ;1000 Nm3/h") == pytest.approx(1e3)
    assert flow("x in 1000 Nm3/h", column="x in 1000 Nm3/h") == pytest.approx(1e3)
