"""Times as operators save them."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

import gasfmu

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(table, town):
    """The hours of the rows, their values, and the case's start."""

    def read(text, **options):
        case = town(x={"file": table(text), "column": "x", "unit": "Nm3/s", **options})
        demand, start = case.nodes["x"].demand, case.simulation.start
        return (demand.times / 3600).tolist(), demand.values.tolist(), start and start.isoformat()

    return read


@pytest.mark.parametrize(
    "text",
    [
        "time,x | 2024-01-15 23:00-00:00,1 | 2024-01-16 00:00-01:00,2 | 2024-01-16 01:00-02:00,3",
        "Datum;Zeit;x | 15.01.2024;23:00 – 24:00;1 | 16.01.2024;00:00 – 01:00;2 | 16.01.2024;01:00 – 02:00;3",
        "MTU,x | 15.01.2024 23:00 - 16.01.2024 00:00,1 | 16.01.2024 00:00 - 16.01.2024 01:00,2 | 16.01.2024 01:00 - 16.01.2024 02:00,3",
        "date,hours,x | 2024-01-15,23 - 24,1 | 2024-01-16,00 - 01,2 | 2024-01-16,01 - 02,3",
        "to,from,x | 2024-01-16 00:00,2024-01-15 23:00,1 | 2024-01-16 01:00,2024-01-16 00:00,2 | 2024-01-16 02:00,2024-01-16 01:00,3",
        "Date,Start,End,x | 2024-01-15,23:00,23:59,1 | 2024-01-16,00:00,00:59,2 | 2024-01-16,01:00,01:59,3",
        "Datum;bis;x | 15.01.2024;24:00;1 | 16.01.2024;01:00;2 | 16.01.2024;02:00;3",
        "Date,Hour,x | 2024-01-15,24,1 | 2024-01-16,1,2 | 2024-01-16,2,3",
        "Date,Hour,x | 2024-01-15,23,1 | 2024-01-16,0,2 | 2024-01-16,1,3",
        "Date,HE,x | 1/15/2024,24,1 | 1/16/2024,1,2 | 1/16/2024,2,3",
        "Year,Month,Day,Hour,x | 2024,1,15,23,1 | 2024,1,16,0,2 | 2024,1,16,1,3",
        "Datum;Stunde;x | 20240115;23;1 | 20240116;0;2 | 20240116;1;3",
        "Gastag;Uhrzeit;x | 15.01.2024;23:00;1 | 15.01.2024;00:00;2 | 15.01.2024;01:00;3",
        "time,x | 2024-01-16 01:00,3 | 2024-01-16 00:00,2 | 2024-01-15 23:00,1",
        "date,time,x | 2024-01-16,00:00,2 | 2024-01-16,01:00,3 | 2024-01-15,23:00,1",
        "Date,Hour,x | 2024-01-16,2,3 | 2024-01-16,1,2 | 2024-01-15,24,1",
        "Nr;Zeitpunkt;T [°C];x | 1;Mo 15.01.24 23:00;4;1 | 2;Di 16.01.24 00:00;5;2 | 3;Di 16.01.24 01:00;6;3",
        "exported,when,x | 2025-05-05 09:12,2024-01-15 23:00,1 | 2025-05-05 09:12,2024-01-16 00:00,2 | 2025-05-05 09:12,2024-01-16 01:00,3",
    ],
)  # fmt: skip
def test_three_hours_around_midnight(read, text):
    assert read(text) == ([0, 1, 2], [1, 2, 3], "2024-01-15T23:00:00")


@pytest.mark.parametrize(
    "text",
    [
        "time,x | 23:00,1 | 00:00,2 | 01:00,3",
        "time,x | 01:00,3 | 00:00,2 | 23:00,1",
        "time,x | 23:00-00:00,1 | 00:00-01:00,2 | 01:00-02:00,3",
        "hour,x | 23,1 | 0,2 | 1,3",
        "t [h],x | 2,3 | 1,2 | 0,1",
        "row,time_min,x | 1,0,1 | 2,60,2 | 3,120,3",
        ",elapsed,x | 0,0 days 00:00:00,1 | 1,0 days 01:00:00,2 | 2,0 days 02:00:00,3",
    ],
)
def test_three_hours_without_a_date(read, text):
    assert read(text) == ([0, 1, 2], [1, 2, 3], None)


def test_a_utc_offset_is_no_interval(read):
    text = "time,x | 2024-01-15 06:00-07:00,1 | 2024-01-15 08:00-07:00,2"
    assert read(text) == ([0, 2], [1, 2], "2024-01-15T06:00:00-07:00")


def test_a_gas_day_starts_at_six(read):
    text = "Gas day,Hour,x | 2024-01-15,1,1 | 2024-01-15,24,2 | 2024-01-16,1,3"
    with pytest.warns(UserWarning, match="start at 06:00; if not, add day_start"):
        assert read(text) == ([0, 23, 24], [1, 2, 3], "2024-01-15T06:00:00")
    assert read(text, day_start="05:00")[2] == "2024-01-15T05:00:00"


def test_hour_numbers_that_show_no_first_one(read):
    text = "date,hour,x | 2024-01-15,7,1 | 2024-01-15,8,2"
    with pytest.warns(UserWarning, match="hour 7 is read as 07:00; .*first_hour = 1"):
        assert read(text)[2] == "2024-01-15T07:00:00"
    assert read(text, first_hour=1)[2] == "2024-01-15T06:00:00"


def changing(zone, day, minutes, count):
    """Evenly spaced moments from that midnight, by the standard library."""
    first = datetime.fromisoformat(day).replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)
    steps = (first + timedelta(minutes=minutes * i) for i in range(count))
    return [moment.astimezone(ZoneInfo(zone)) for moment in steps]


DAYS = [
    ("Europe/Berlin", "2024-03-31"),
    ("Europe/Berlin", "2024-10-27"),
    ("Europe/London", "2024-10-27"),
    ("America/New_York", "2024-03-10"),
    ("America/New_York", "2024-11-03"),
]


@pytest.mark.parametrize(("zone", "day"), DAYS)
@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "form",
    [
        "{0:%F %R}",
        "{0:%F %R %Z}",
        "{0:%FT%T%z}",
        "{0:%d.%m.%Y %R} - {1:%d.%m.%Y %R}",
        "{0:%F %R}-{1:%R}",
    ],
)
def test_the_days_on_which_clocks_change(read, recwarn, zone, day, minutes, order, form):
    moments = changing(zone, day, minutes, 31)
    rows = [f"{form.format(*moments[i : i + 2])},{i}" for i in range(30)]
    hours, values, start = read(" | ".join(["time,x", *rows[::order]]))
    assert (hours, values) == ([i * minutes / 60 for i in range(30)], list(range(30)))
    assert start == moments[0].isoformat()
    assert [zone in str(x.message) for x in recwarn] == [True] * ("z" not in form.lower())


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        ("2024-10-27", [*range(1, 26)]),
        ("2024-10-27", [1, 2, "3A", "3B", *range(4, 25)]),
        ("2024-03-31", [*range(1, 24)]),
        ("2024-03-31", [1, 2, *range(4, 25)]),
    ],
)
@pytest.mark.parametrize("options", [{}, {"timezone": "CET"}])
def test_days_of_23_and_25_numbered_hours(read, recwarn, day, hours, options):
    after = datetime.fromisoformat(day) + timedelta(days=1)
    rows = [f"{day},{hour},1" for hour in hours] + [f"{after:%F},{hour},1" for hour in (1, 2)]
    assert read(" | ".join(["date,hour,x", *rows]), **options)[0] == list(range(len(rows)))
    assert len(recwarn) == (not options)


def test_a_zone_in_the_header_or_a_label_all_year(read):
    autumn = ["01:00{},1", "02:00{},2", "02:00{},3", "03:00{},4"]
    for head, label in (("time (CET/CEST)", ""), ("Zeit MEZ", ""), ("time", " CET")):
        text = " | ".join([f"{head},x", *(f"2024-10-27 {x.format(label)}" for x in autumn)])
        assert read(text) == ([0, 1, 2, 3], [1, 2, 3, 4], "2024-10-27T01:00:00+02:00")
    winter_time = "time (CET),x | 2024-03-31 01:00,1 | 2024-03-31 02:00,2 | 2024-03-31 03:00,3"
    assert read(winter_time)[0] == [0, 1, 2]


def test_a_timezone_settles_a_gap(read):
    text = "time,x | 2024-03-31 00:00,1 | 2024-03-31 01:00,2 | 2024-03-31 03:00,3"
    assert read(text, timezone="UTC")[0] == [0, 1, 3]
    assert read(text, timezone="Europe/Berlin")[0] == [0, 1, 2]
    assert read(text.replace("03-31", "03-13"))[0] == [0, 1, 3]


@pytest.mark.parametrize(
    ("text", "message", "fix", "hours"),
    [
        (
            "time,x | 24/01/31,1 | 24/02/01,2",
            "the year first",
            {"date_format": "%y/%m/%d"},
            [0, 24],
        ),
        (
            "time,x | 24.01.15,1 | 24.01.16,2",
            "the year first",
            {"date_format": "%y.%m.%d"},
            [0, 24],
        ),
        (
            "Nr,k,x | 1,0,5 | 2,6,5",
            'time_column = "k"',
            {"time_column": "k", "time_unit": "h"},
            [0, 6],
        ),
        (
            "date,slot,x | 2024-01-15,1,1 | 2024-01-15,2,2",
            r'time_column = \["date", "hour"\]',
            {"time_column": ["date", "slot"], "time_unit": "30 min"},
            [0, 0.5],
        ),
        (
            "date,time,x | 01/02/2024,06:00-07:00,1 | 02/02/2024,07:00-08:00,2",
            '"%d/%m/%Y %H:%M"',
            {"date_format": "%d/%m/%Y %H:%M"},
            [0, 25],
        ),
    ],
)
def test_the_fix_that_a_message_names_works(read, recwarn, text, message, fix, hours):
    with pytest.raises(gasfmu.CaseError, match=message):
        read(text)
    assert read(text, **fix)[0] == hours


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("t [h],x | 0,1 | #1,9 | 2,1", 'line 3: "#1" is skipped'),
        ("t [h],x | 0,1 | 2,1 | Total,2", 'line 4: "Total" is skipped'),
        ("time,x | 01/02/2024 06:00,1 | 01/02/2024 08:00,1", "only its time of day counts"),
    ],
)
def test_what_is_skipped_or_assumed_is_said(read, text, note):
    with pytest.warns(UserWarning, match=f"loads.csv: .*{note}"):
        assert read(text)[0] == [0, 2]


@pytest.mark.parametrize("cell", ["###", "#WERT!", "#¡VALOR!", "#N/D"])
@pytest.mark.parametrize("line", [2, 3])
def test_a_spreadsheets_error_is_no_comment(read, cell, line):
    rows = ["time,x", "2024-01-15 06:00,1", "2024-01-15 08:00,1"]
    rows.insert(line - 1, f"{cell},900")
    with pytest.raises(gasfmu.CaseError, match=f'line {line}: "{cell}"'):
        read(" | ".join(rows))


def test_overlapping_intervals_are_refused(read):
    with pytest.raises(gasfmu.CaseError, match=r"line 2: .*overlaps"):
        read("from,to,x | 06:00,08:00,1 | 07:00,09:00,2")


def test_times_that_mark_the_end_of_their_interval(table, town):
    file = table("time,x [Nm3] | 2024-01-15 00:15,900 | 2024-01-15 00:30,1800")
    case = town(x={"file": file, "column": "x", "marks": "end"})
    assert case.simulation.start == datetime(2024, 1, 15)
    assert case.nodes["x"].demand(np.array([1, 899, 901])) == pytest.approx([1, 1, 2])
