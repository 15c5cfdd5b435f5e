import pytest

from gasfmu import read_profile
from gasfmu.errors import CaseError


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "loads.csv").write_text(text, encoding="utf-8")
        options = {"column": "n2", "unit": "kW", "time_unit": "h"} | options
        return read_profile(tmp_path / "loads.csv", **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "time,n2\n0,20.5\n1.5,1200\n",
        "time;n2\n0;20,5\n1,5;1.200\n",
        "time\tn2\n0\t20,5\n1,5\t1 200\n",
        "# time n2\n0  20.5\n  1.5 1.2e3\n",
        'time,n2\n0,"20.5"\n1.5,"1,200"\n',
        "sep=;\ntime;n2;\n0;20,5;\n1,5;1200;\n",
        'Loads, 2024\nNode,n2\n\n,,\n Time , N2 \n# 5" pipe,"x\n0,20.5\n\n1.5,1200\nTotal,1\n',
        "n2,time\n20.5,0\n1200,1.5\n",
        "site,time,n2\nA,0,20.5\nA,1.5,1200\n",
        "time,n2\n0 h,20.5\n90 min,1200\n",
        "time,n2\n23:00,20.5\n24:30,1200\n",
        "time,n2\n11:00 AM,20.5\n12:30 PM,1200\n",
        "time,n2\n2024-02-29 23:00,20.5\n2024-03-01T00:30:00,1200\n",
        "time,n2\n2024-10-27T02:30+02:00,20.5\n2024-10-27T03:00+01:00,1200\n",
        "Datum;Uhrzeit;n2\n01.02.2024;23:00;20,5\n02.02.2024;00:30;1200\n",
        "time,n2\n1/31/24 11:00 PM,20.5\n2/1/24 12:30 AM,1200\n",
        "time,n2\n01/02/2024 06:00,20.5\n01/02/2024 07:30,1200\n",
        "time,n2\n31 Jan 2024 23:00:00,20.5\n1 Feb 2024 00:30:00,1200\n",
        'time,n2\n"Jan 31, 2024 23:00",20.5\n"Feb 1, 2024 00:30",1200\n',
        "time,n2\n31-Jan-2024 23:00,20.5\n01-Feb-2024 00:30,1200\n",
    ],
)
def test_forms_of_one_table(read, text):
    profile = read(text)
    assert profile.times.tolist() == [0, 5400]
    assert profile.values.tolist() == [20.5, 1200]
    assert profile.unit == "kW"


@pytest.mark.parametrize("header", ["time [min],n2 (MW)", "time,n2\nmin,[MW]"])
def test_units_in_the_header(read, header):
    profile = read(f"{header}\n2,3\n", unit=None, time_unit=None)
    assert (profile.times.tolist(), profile.unit) == ([120], "MW")


@pytest.mark.parametrize(
    ("time", "options", "seconds"),
    [
        ("06:00", {"start": "05:30"}, 1800),
        ("2024-01-02 06:00", {"start": "2024-01-01"}, 108_000),
        ("01/02/2024", {"start": "2024-01-01", "date_format": "%d/%m/%Y"}, 31 * 86400),
        ("01/02/2024", {"start": "2024-01-01", "date_format": "%m/%d/%Y"}, 86400),
        ("1700000060", {"start": "1700000000 s", "time_unit": "s"}, 60),
    ],
)
def test_start(read, time, options, seconds):
    assert read(f"time,n2\n{time},1\n", **options).times.tolist() == [seconds]


def test_options_settle_what_is_open(read):
    assert read("time;n2\n0;1.234\n", decimal=",").values.tolist() == [1234]
    assert read("time;n2\n0;1.234\n", decimal=".").values.tolist() == [1.234]
    assert read("time,n2\n0,1.234\n").values.tolist() == [1.234]
    step = read("row,hour,n2\n1,0,5\n2,2,7\n", time_column="Hour", interpolation="step")
    assert step([7199, 7200]).tolist() == [5, 7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time;n2\n0;1.234\n", 'line 2: "1.234" is 1.234 .* 1234 .*decimal = '),
        ("time;n2\n0;1,234\n", 'line 2: "1,234" .*decimal = '),
        ("time;n2\n0;1,5\n1;2.5\n", 'line 3: "2.5" does not fit the decimal mark'),
        ("t,n2\n01/02/2024 0:00,1\n01/03/2024 0:00,2\n", 'line 3: .*format = "%d/%m/%Y %H:%M"'),
        ("time,n2\n0,1\n\n2,1\n1,1\n", 'line 5: "1" does not come after "2" in line 4'),
        ("time,n2\n06:00,1\n08:00,1\n07:00,1\n09:00,1\n", "line 4: .*sort the rows"),
        ("time,n2\n2024-01-01,1\n2024-02-30,1\n", 'line 3: "2024-02-30" is not a time'),
        ("time,n2\n2024-01-01 00:00Z,1\n2024-01-02,1\n", "line 3: .*UTC offset"),
        ("time,n2\n1700000000,1\n", "line 2: .*start = "),
        ("time,n2\n0,1\n1,\n", "line 3: .*empty"),
        ("time,n2\n0,1\n1,NaN\n", 'line 3: "NaN"'),
        ("time,n2\n#REF!,1\n1,2\n", 'line 2: "#REF!"'),
        ("time,n2\n0,1,5\n", "line 2 has 3 cells"),
        ("time,n22\n0,1\n", 'did you mean "n22"'),
        ("time,n2,n2\n0,1,2\n", "2 columns"),
        ("time,n2 [MW]\n0,1\n", 'in MW, but unit is "kW"'),
        ("0,1\n1,2\n", "no header"),
        ("", "no header"),
    ],
)
def test_messages_name_file_line_and_cause(read, text, message):
    with pytest.raises(CaseError, match=f"loads.csv: .*{message}"):
        read(text)


def test_plain_times_need_a_unit(read):
    with pytest.raises(CaseError, match="time_unit"):
        read("time,n2\n0,1\n", time_unit=None)
