"""Chooses the pipes whose enlargement is worth trying."""

from itertools import chain, zip_longest

import numpy as np

from ...case.case import Case, with_one_gas
from ...errors import GasFmuError, collected_warnings
from ..gradient import gradient
from .search import Bracket
from .trial import Trial, margins, with_load

ENLARGEMENT = 1.1
"""An enlarged pipe has this multiple of its diameter."""


def enlarged(case: Case, pipe: str) -> Case:
    diameter = ENLARGEMENT * case.elements[pipe].values["diameter"]
    return case.with_(pipes={pipe: {"diameter": diameter}})


def candidates(case: Case, node: str, given: Trial, bracket: Bracket, most: int) -> list[str]:
    """Takes pipes from two rankings in turn, since each has a blind spot."""
    pipes = [name for name, x in case.elements.items() if x.kind == "pipes"]
    if len(pipes) <= most or not most:
        return pipes[:most]
    rankings = [
        sorted((x for x in scores if scores[x] > 0), key=lambda x: -scores[x])
        for scores in (_by_slope(case, node, bracket), _by_loss(case, pipes, given, bracket.held))
    ]
    return [x for x in dict.fromkeys(chain(*zip_longest(*rankings))) if x][:most]


def _by_slope(case: Case, node: str, bracket: Bracket) -> dict[str, float]:
    """How the limiting pressure rises with the logarithm of each diameter. It does not see past a
    station that still holds its set-point, and is empty for a case without derivatives."""
    (held, broken), names = bracket, list(case.nodes)
    assert broken
    assert held.results
    assert held.summary
    if (limiting := broken.obstacles[0].node) not in names:
        own = margins(held.summary)
        limiting = min(own, key=own.__getitem__)
    time = held.summary.lowest_time[names.index(limiting)]
    row = float(held.results.time[np.abs(held.results.time - time).argmin()])
    try:
        with collected_warnings():
            loaded = with_load(case, node, held.load)
            loaded = with_one_gas(loaded) if case.gases else loaded
            slopes = gradient(loaded, {f"{limiting}.p": {row: 1.0}}, "pipes.*.diameter")
    except GasFmuError:
        return {}
    pipes = {path.removeprefix("pipes.").removesuffix(".diameter"): x for path, x in slopes.items()}
    return {name: x * case.elements[name].values["diameter"] for name, x in pipes.items()}


def _by_loss(case: Case, pipes: list[str], given: Trial, held: Trial) -> dict[str, float]:
    """The greatest drop of p² along each pipe, times the part of the further load that it carries.
    It does not see the gas that a pipe stores."""
    before, after = given.results, held.results
    assert before
    assert after
    scores = {}
    for name in pipes:
        pipe, flow = case.elements[name], f"{name}.q"
        added = after[flow] - np.interp(after.time, before.time, before[flow]) if held.load else 1.0
        drop = after[f"{pipe.a}.p"] ** 2 - after[f"{pipe.b}.p"] ** 2
        scores[name] = float(np.abs(drop * added).max())
    return scores
