"""Workbooks, written by openpyxl; and nodes and pipes from tables."""

from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

import gasfmu


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


@pytest.mark.parametrize(
    "rows",
    [
        [["time", "x"], [datetime(2024, 1, 15, 23), 1.234], [datetime(2024, 1, 16), 2]],
        [["time", "x"], [datetime(2024, 1, 15, 22, 59, 59, 995000), "1,234"], [date(2024, 1, 16), "2,0"]],
        [["Title"], [], [None, "date", "time", "x"], [None, date(2024, 1, 15), time(23), 1.234], [None, date(2024, 1, 15), timedelta(hours=24), 2]],
        [["date", "hour", "x"], [datetime(2024, 1, 15), 24, 1.234], [datetime(2024, 1, 16), 1, 2]],
    ],
)  # fmt: skip
def test_cells_keep_their_kind(workbook, town, rows):
    case = town(
        x={"file": workbook(notes=[["see", "next"]], loads=rows), "column": "x", "unit": "Nm3/s"}
    )
    assert case.simulation.start == datetime(2024, 1, 15, 23)
    assert case.nodes["x"].demand([0, 3600]).tolist() == [1.234, 2]


def test_sheet_picks_one(workbook):
    file = workbook(winter=[["t [h]", "x"], [0, 9]], summer=[["t [h]", "x"], [0, 2]])
    assert gasfmu.read_profile(file, "x", sheet="Summer").values.tolist() == [2]
    with pytest.raises(gasfmu.CaseError, match=r'winter, summer all fit; .*sheet = "winter"'):
        gasfmu.read_profile(file, "x")
    with pytest.raises(gasfmu.CaseError, match='did you mean "winter"'):
        gasfmu.read_profile(file, "x", sheet="wintr")


@pytest.mark.parametrize("cell", ["=B2*2", "#DIV/0!", None])
def test_a_cell_without_a_value_names_its_sheet_and_row(workbook, cell):
    file = workbook(other=[["a", 1]], loads=[["t [h]", "x"], [0, 9], [1, cell]])
    with pytest.raises(gasfmu.CaseError, match=r'book\.xlsx, sheet "loads": column "x": line 3'):
        gasfmu.read_profile(file, "x")


def test_a_damaged_workbook_is_refused(workbook):
    file = workbook(loads=[["t [h]", "x"], [0, 9]])
    file.write_bytes(file.read_bytes()[:900])
    with pytest.raises(gasfmu.CaseError, match=r"book\.xlsx: this is no workbook that can be read"):
        gasfmu.read_profile(file, "x")


TYPED = {
    "defaults": {"roughness": "0.02 mm"},
    "nodes": {
        "1": {"pressure": "60 barg"},
        "Köln": {"demand": [[0, 1.0], [3600, 2.0]], "height": 50.5},
        "end": {"demand": "1500 Nm3/h", "min_pressure": 40e5},
        "spare": {},
    },
    "pipes": {
        "a": {"from": "1", "to": "Köln", "length": 12.5e3, "diameter": 0.4},
        "b": {"from": "Köln", "to": "end", "length": 800, "diameter": 0.3, "roughness": 1e-4},
    },
    "valves": {"v": {"from": "end", "to": "spare", "open": False}},
}
NODES = [
    ["name", "pressure [barg]", "demand [1000 Nm3/h]", "Elevation (m)"],
    [1, 60],
    ["Köln", None, "loads.csv", 50.5],
    ["end", None, 1.5],
    ["spare"],
]
PIPES = [
    ["ID", "From node", "To node", "length_km", "D", "roughness"],
    ["a", 1, "Köln", 12.5, 400],
    ["b", "Köln", "end", "800 m", 300, "0,1 mm"],
]
VALVES = [["name", "from", "to", "open"], ["v", "end", "spare", False]]
CASE = """format = 1
defaults = {{ roughness = "0.02 mm" }}
valves = {{ file = "{2}" }}
[nodes]
file = "{0}"
end = {{ min_pressure = "40 bar" }}
[pipes]
file = "{1}"
columns = {{ diameter = "D" }}
units = {{ diameter = "mm" }}
"""


@pytest.fixture
def from_csv(table):
    def from_csv(pipes=PIPES):
        for name, rows in {"nodes": NODES, "pipes": pipes, "valves": VALVES}.items():
            lines = (";".join("" if x is None else str(x) for x in row) for row in rows)
            table(" | ".join(lines).replace(".5", ",5"), f"{name}.csv")
        table("time [h],Köln | 0,3.6 | 1,7.2")
        return gasfmu.load(table(CASE.format("nodes.csv", "pipes.csv", "valves.csv"), "case.toml"))

    return from_csv


@pytest.mark.filterwarnings("error")
def test_a_network_from_tables_is_the_typed_one(from_csv, workbook, table):
    expected = gasfmu.run(gasfmu.Case(**TYPED), stop="1 h")
    book = workbook(Nodes=NODES, Pipes=PIPES, Valves=VALVES).name
    for case in (from_csv(), gasfmu.load(table(CASE.format(*[book] * 3), "book.toml"))):
        assert case.nodes["end"].min_pressure == 40e5
        found = gasfmu.run(case, stop="1 h")
        assert list(found) == list(expected)
        assert found["end.p"] == pytest.approx(expected["end.p"], rel=1e-12)


@pytest.mark.parametrize(
    ("row", "column", "cell", "message"),
    [
        (2, 2, "ende", 'line 3: pipes.b.to: unknown node "ende"; did you mean "end"'),
        (2, 0, "a", 'line 3: "a" is empty or taken'),
        (1, 3, -1, "line 2: pipes.a.length: .*too small"),
        (0, 3, "length", r'line 2: "12,5" has no unit; head its column "length \[m\]"'),
        (0, 5, "roughnes", 'line 1: unknown column "roughnes"; did you mean "roughness"'),
    ],
)
def test_a_fault_names_its_line(from_csv, row, column, cell, message):
    pipes = [list(x) for x in PIPES]
    pipes[row][column] = cell
    with pytest.raises(gasfmu.CaseError, match=f"pipes.csv: {message}"):
        from_csv(pipes)


def test_a_column_that_is_not_read_is_named(from_csv):
    with pytest.warns(UserWarning, match='"material" are not read'):
        from_csv([[*PIPES[0], "material"], *PIPES[1:]])
