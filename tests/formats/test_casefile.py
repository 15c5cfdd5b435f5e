from pathlib import Path

import pytest

from gasfmu.case.case import Case
from gasfmu.errors import CaseError
from gasfmu.formats.casefile import read_case, write_case
from gasfmu.tables import files
from gasfmu.values.profile import Profile

CASE = """format = 1
[gas]
standard_density = "0.8 kg/m3"
calorific_value = "50 MJ/kg"
[nodes]
a = { pressure = "50 bar" }
b = { demand = "20 Nm3/s" }
[pipes]
line = { from = "a", to = "b", length = "80 km", diameter = "0.6 m", roughness = "0.01 mm" }
"""
FROM_FILE = '{ file = "loads.csv", column = "b", unit = "MW", time_unit = "h" }'


@pytest.fixture
def read(tmp_path):
    def read(old="", new="", encoding="utf-8"):
        assert old in CASE
        (tmp_path / "loads.csv").write_text("time,b\n0,40\n2,80\n")
        (tmp_path / "town.toml").write_text(CASE.replace(old, new, 1), encoding=encoding)
        return read_case(tmp_path / "town.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_case_in_any_encoding_and_letter_case(read, encoding):
    case = read("format = 1\n[gas]", 'Format = 1\n[GAS]\nTemperature = "5 °C"', encoding)
    assert case.name == "town"
    assert case.gas.temperature == pytest.approx(278.15)
    assert case.elements["line"].values["length"] == 80_000


def test_a_table_beside_the_case_follows_the_gas(read):
    case = read('"20 Nm3/s"', FROM_FILE)
    assert case.nodes["b"].demand([0, 3600, 9000]) == pytest.approx([1, 1.5, 2])  # 40 MJ/Nm3
    leaner = case.with_(gas={"calorific_value": "25 MJ/kg"})
    assert leaner.nodes["b"].demand(0) == pytest.approx(2)


def test_a_table_is_parsed_once(read, monkeypatch):
    parsed, sheet = [], files.text_sheet
    monkeypatch.setattr(files, "text_sheet", lambda text: parsed.append(text) or sheet(text))
    nodes = "".join(f"n{i} = {{ demand = {FROM_FILE} }}\n" for i in range(1000))
    pipe = 'length = "1 km", diameter = "1 m", friction_factor = 0.01'
    pipes = "".join(f'p{i} = {{ from = "a", to = "n{i}", {pipe} }}\n' for i in range(1000))
    assert len(read("[pipes]\n", f"{nodes}[pipes]\n{pipes}").nodes) == 1002
    assert len(parsed) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "", "format: it is missing"),
        ("format = 1", "format = 2", "format: .*not 2"),
        ("length", "lenght", 'pipes.line: .*did you mean "length"'),
        ('to = "b"', 'to = "c"', 'pipes.line.to: unknown node "c"'),
        ('"80 km"', "80", "pipes.line.length: the unit is missing"),
        ('"80 km"', '"80 bar"', "pipes.line.length: .*wrong kind of unit"),
        ('"0.6 m"', '"0 m"', "pipes.line.diameter: .*positive"),
        ("[pipes]", "c = {}\n[pipes]", "nodes.c: .*no pressure reference"),
        ('"20 Nm3/s"', '[["2 h", "1 kW"], ["1 h", "1 kW"]]', "nodes.b.demand: times must rise"),
        ('"20 Nm3/s"', FROM_FILE.replace("loads", "x"), "nodes.b.demand: .*x.csv: .*no such"),
        ('"20 Nm3/s"', FROM_FILE.replace("file", "fiel"), 'nodes.b.demand: .*mean "file"'),
        ('"20 Nm3/s"', FROM_FILE.replace('unit = "MW", ', ""), 'nodes.b.demand: .*unit = "'),
        ('"20 Nm3/s"', '{ file = "loads.csv" }', 'nodes.b.demand: "column" is missing'),
        ('"80 km"', "80 km", 'line 9: .*in quotes: "80 km"'),
        ('"50 bar"', "“50 bar”", "line 6: .*curly quotes"),
        ('to = "b"', "to = b", 'line 9: .*in quotes: "b"'),
        ("b = {", "a = {", "line 7: .*already given"),
        ("b = {", "Köln = {", 'line 7: .*name in quotes: "Köln"'),
        ('"20 Nm3/s"', '{ file = "data\\loads.csv" }', "line 7: .*paths with /"),
    ],
)
def test_bad_input_names_the_file_and_the_place(read, old, new, message):
    with pytest.raises(CaseError, match=f"town.toml: {message}"):
        read(old, new)


def test_a_written_case_reads_the_same(tmp_path):
    odd = 'Köln "2".\\ 😀'
    case = Case(
        name="two\nlines",
        defaults={"diameter": 0.1 + 0.2, "friction_factor": 1e-5, "segments": 2},
        nodes={
            "a": {"pressure": [(0, 5e6), ("1 h", "40 barg")]},
            odd: {"demand": Profile([0, 1 / 3], [1e-20, 7], "kW", "step")},
        },
        pipes={"p.1": {"from": "a", "to": odd, "length": 1e3 / 3}},
    )
    write_case(case, tmp_path / "out.toml", ["made\n[nodes]\rhere"])
    again = read_case(tmp_path / "out.toml")
    assert again.to_dict() == case.to_dict()
    assert again.elements["p.1"].values["diameter"] == 0.1 + 0.2
    assert (tmp_path / "out.toml").read_text("utf-8").startswith("# made [nodes] here\nformat = 1")


def test_a_failed_write_keeps_the_old_file(read, tmp_path, monkeypatch):
    def full_disk(path, text, **options):
        path.write_bytes(b"form")
        raise OSError(28, "No space left on device")

    case = read()
    monkeypatch.setattr(Path, "write_text", full_disk)
    with pytest.raises(CaseError, match=r"town\.toml: .*No space"):
        write_case(case, tmp_path / "town.toml")
    assert (tmp_path / "town.toml").read_text() == CASE
    assert {path.name for path in tmp_path.iterdir()} == {"town.toml", "loads.csv"}
