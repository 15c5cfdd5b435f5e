"""All faults of a case at once, and a preset that other keys hide."""

import pytest

import gasfmu
from gasfmu.errors import collected_warnings

SIZES = {"length": 1e3, "diameter": 0.5, "roughness": 1e-5}
NATURAL = {
    "specific_gas_constant": 447.8,
    "calorific_value": 46e6,
    "critical_pressure": 45.9e5,
    "critical_temperature": 188.5,
}


def places(nodes, pipes):
    with pytest.raises(gasfmu.CaseError) as caught:
        gasfmu.Case(defaults=SIZES, nodes={"s": {"pressure": 50e5}} | nodes, pipes=pipes)
    return [line.split(": ")[1] for line in str(caught.value).splitlines()]


def test_all_islands():
    pipes = {"p": {"from": "a", "to": "b"}}
    assert places({"a": {}, "b": {}, "c": {}}, pipes) == ["nodes.a", "nodes.c"]


def test_all_bad_entries_and_nothing_that_only_follows_from_them():
    nodes = {"a": {"demand": "3 m"}, "b": {}, "town": {}, "c": {}, "alone": {}}
    pipes = {
        "good": {"from": "a", "to": "b"},
        "misspelt": {"from": "s", "to": "twon"},
        "short": {"from": "s", "to": "c", "length": -1},
    }
    assert places(nodes, pipes) == [
        "nodes.a.demand",
        "pipes.misspelt.to",
        "pipes.short.length",
        "nodes.alone",
    ]


@pytest.mark.parametrize(
    ("gas", "hidden"),
    [
        ({"preset": "hydrogen", **NATURAL}, True),
        ({"preset": "methane", **NATURAL}, True),
        ({"preset": "hydrogen", "specific_gas_constant": 518}, True),
        ({"composition": {"CO2": 1}, "specific_gas_constant": 518}, True),
        ({"preset": "natural gas", **NATURAL}, False),
        ({"preset": "methane", "specific_gas_constant": 530}, False),
        ({"specific_gas_constant": 4124}, False),
    ],
)
def test_a_hidden_preset(gas, hidden):
    with collected_warnings() as texts:
        gasfmu.Case(gas=gas, nodes={"s": {"pressure": 50e5}})
    assert any("is hidden by specific_gas_constant" in text for text in texts) == hidden
