"""What the exports say of rules that they cannot carry."""

import pytest
from exports.operation import operated

import gasfmu


@pytest.mark.parametrize(
    ("to", "tracks", "rule"),
    [
        ("ssp", False, {"when": "town.p", "below": 39e5}),
        ("modelica", False, {"when": "station.mode", "above": 7}),
        ("modelica", False, {"when": "main.q", "above": 7}),
        ("modelica", False, {"when": "station.q", "rises": 1}),
        ("modelica", True, {"when": "town.p", "below": 39e5, "set": {"site.feed.green": 0}}),
        ("modelica", True, {"when": "town.p", "below": 39e5, "set": {"site.injection": "1 kg/s"}}),
    ],
)
def test_a_rule_that_is_not_carried_is_refused_by_name(tmp_path, to, tracks, rule):
    case = operated(tracks).with_(rules={"guard": {"set": {"vent.open": False}} | rule})
    with pytest.raises(gasfmu.CaseError, match=r"rules\.guard: .* --to fmu"):
        gasfmu.export(case, to, tmp_path)
    assert not list(tmp_path.iterdir())
