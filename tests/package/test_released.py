"""What a release made public stays. A file for each release lists it, and more may be added."""

import json
from itertools import takewhile
from pathlib import Path

import pytest
from public_interface import LISTS, signatures

RELEASES = [
    json.loads(Path(__file__).with_name(f"{commit}.json").read_text(encoding="utf-8"))
    for commit in ("ec07432", "3b190fc")
]
FREE_DEFAULTS = ("engine", "runtime")


@pytest.mark.filterwarnings("ignore::gasfmu.RangeWarning")
@pytest.mark.parametrize("part", LISTS)
def test_every_released_name_is_still_there(part, tmp_path):
    present = LISTS[part](tmp_path)
    groups = [item for release in RELEASES for item in release[part].items()]
    lost = [group for group, names in groups if names and group not in present]
    for group, names in groups:
        lost += [f"{group}: {name}" for name in names if name not in present.get(group, ())]
    assert not lost


def accepts_the_same_calls(old, new):
    """Whether every call that fits the parameters `old` means the same with `new`."""

    def plain(words):
        parts = (word.partition("=") for word in words)
        return [name + sign + ("" if name in FREE_DEFAULTS else x) for name, sign, x in parts]

    def by_place(words):
        return list(takewhile(lambda word: not word.startswith("*"), words))

    old, new = plain(old), plain(new)
    return (
        by_place(new)[: len(by_place(old))] == by_place(old)
        and set(old) - {"*"} <= set(new)
        and all("=" in word or word.startswith("*") for word in set(new) - set(old))
    )


def test_every_released_call_still_fits():
    present = signatures()
    changed = {
        name: (old, present.get(name))
        for release in RELEASES
        for name, old in release["signatures"].items()
        if name not in present or not accepts_the_same_calls(old, present[name])
    }
    assert not changed


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        ("a b=1 * engine='network' c=2", True),
        ("a b=1 d=0 * c=2 engine='fmu' e=0", True),
        ("a d=0 b=1 * engine='fmu' c=2", False),
        ("a * b=1 engine='fmu' c=2", False),
        ("a b=1 * engine='fmu' c=3", False),
        ("a b=1 * engine='fmu'", False),
        ("a b=1 * engine c=2", False),
        ("a b=1 * engine='fmu' c=2 d", False),
    ],
)
def test_which_changes_of_a_signature_are_allowed(new, fits):
    assert accepts_the_same_calls(["a", "b=1", "*", "engine='fmu'", "c=2"], new.split()) == fits
