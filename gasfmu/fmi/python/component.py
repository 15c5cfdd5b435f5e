"""Compiles and integrates one component's equations. It needs the standard library alone."""

import contextlib
import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import groupby
from operator import mul
from typing import Any, NamedTuple

from ...solver.scheme import PATIENCE
from .slave import FmuModel, ModelError
from .stepping import Iteration, StepFailure, Stepper

TOLERANCE, NEWTON_TOLERANCE = 1e-5, 1e-7
MAX_SUBSTEPS = 500
"""Beyond this many in a step, accuracy gives way to speed; stability never does."""
SHORTEST_SHARE = 1e-9
"""A substep of this share of the step that still fails ends the step."""
NO_SOLUTION = "the pressure collapses, or the state is not finite; check the inputs and parameters"
FALLING_TIMES = "the table's times must not fall"
PLAIN_ROUNDS = range(PATIENCE)
"""The rounds of Newton's method in which no update is shortened."""
DEEPEST = 12
"""How far formulas are nested at most. Python's parser takes only so many brackets."""

Function = Callable[..., Any]
Term = str | float
"""A number, the name of a statement, or an entry of an argument such as `v[3]`."""


class ComponentModel(FmuModel, Iteration, Stepper):
    """`equations` is the generated module. The states in `v` are those on show; `_old` is where
    the next step starts, which differs after a θ step."""

    def __init__(self, equations: Any) -> None:
        super().__init__()
        self.variables = equations.VARIABLES
        self._equations = equations
        self._functions = _functions(equations, ())
        self._k: Sequence[float] = ()
        self._old: Sequence[float] = ()
        self._earlier_update: Sequence[float] = ()

    def start(self, v: list[float]) -> None:
        equations, self._v = self._equations, v
        general = _functions(equations, ())
        for rule, holds in zip(equations.CONDITIONS, general.conditions(v), strict=True):
            if not holds:
                raise ModelError(rule)
        if equations.TABLE:
            points, first, _, _ = equations.TABLE
            if (times := v[first : first + int(v[points])]) != sorted(times):
                raise ModelError(FALLING_TIMES)
        general.start(v)
        self._specialise(general.constants(v))
        self._old = self._states()

    def _specialise(self, k: Sequence[float]) -> None:
        """Take on these constants, and the functions that suit their zeros and ones."""
        known = tuple((i, x) for i, x in enumerate(k) if x in (0.0, 1.0))
        self._k, self._functions = k, _functions(self._equations, known)

    def refresh(self, v: list[float]) -> None:
        if self._equations.TABLE:
            _look_up(v, *self._equations.TABLE)
        try:
            self._functions.outputs(v, self._k)
        except (ArithmeticError, ValueError):
            raise ModelError(NO_SOLUTION) from None

    def query(self, v: list[float]) -> None:
        self._functions.queries(v, self._k)

    def remember(self) -> Any:
        return self._k, self._old

    def recall(self, memory: Any) -> None:
        k, self._old = memory
        if k is not self._k:
            self._specialise(k)

    def step(self, v: list[float], h: float) -> None:
        equations, self._v = self._equations, v
        try:
            if equations.TRIAL and v[equations.TRIAL[0]]:
                self._finish_step(v)
            else:
                self._whole_step(v, h)
        except StepFailure:
            raise ModelError(NO_SOLUTION) from None
        if equations.LATCHES:
            self.refresh(v)
            for latch, i in zip(equations.LATCHES, equations.LATCH_INDICATORS, strict=True):
                v[latch] = float(v[i] < 0 if v[latch] else v[i] <= 0)

    def _finish_step(self, v: list[float]) -> None:
        """The last stage of a master's step. Only a component with one state has a tau.

        The first rounds of `iterate` are written out for that one state, and nearly always suffice.
        """
        if not self._old:
            return
        equations = self._equations
        trial, (i,), (floor,) = equations.TRIAL, equations.STATES, equations.FLOORS
        tau, old = v[trial[0]], (self._old[0] + v[trial[1]],)
        x = v[i] = guess = v[trial[2]] if len(trial) > 2 else old[0]
        try:
            for _ in PLAIN_ROUNDS:
                (update,) = self._functions.newton(v, self._k, old, tau)
                converged = abs(update) / (abs(x) + floor) <= NEWTON_TOLERANCE
                x = v[i] = x + update
                if converged:
                    self._old = (x,)
                    return
        except (ArithmeticError, ValueError):
            raise StepFailure from None
        self._old, v[i] = old, guess
        self._theta_step(tau, 1.0)

    def _whole_step(self, v: list[float], h: float) -> None:
        equations = self._equations
        _assign(v, equations.STATES, self._old)
        if theta := equations.THETA and v[equations.THETA]:
            self._functions.probes(v, self._k, theta * h)
            self._theta_step(h, theta)
        elif equations.SOLVED_STATES:
            self._functions.solution(v, h)
            self._old = self._states()
        elif self._old:
            self._integrate(h)

    def _integrate(self, span: float) -> None:
        left = self.proposal = span
        self._trend: Sequence[float] = [0.0] * len(self._old)
        while left > 0:
            self._begun = self._old, self._trend
            self.restart()
            left -= self.controlled_step(left, span / MAX_SUBSTEPS, SHORTEST_SHARE * span)

    def restart(self) -> None:
        self._old, self._trend = self._begun
        self._latest, self._at = self._old, 0.0

    def solve(self, h: float, theta: float, at: float) -> float:
        latest, ahead = self._latest, at - self._at
        guess = [x + ahead * rate for x, rate in zip(latest, self._trend, strict=True)]
        _assign(self._v, self._equations.STATES, guess)
        self._theta_step(h, theta)
        stage = self._latest = self._states()
        self._at = at
        self._trend = [(x - x0) / ahead for x, x0 in zip(stage, latest, strict=True)]
        misses = zip(stage, guess, self._equations.FLOORS, strict=True)
        return max(abs(x - x0) / (TOLERANCE * (abs(x) + floor)) for x, x0, floor in misses)

    def _theta_step(self, h: float, theta: float) -> None:
        """Leave the stage at θ·h in `v`, and the states at h in `_old`."""
        if not self._old:
            return
        self._tau = theta * h
        if not self.iterate():
            raise StepFailure
        old, self._old = self._old, self._states()
        if theta != 1:
            self._old = tuple(x0 + (x - x0) / theta for x0, x in zip(old, self._old, strict=True))

    def propose(self) -> float:
        equations, v, size = self._equations, self._v, 0.0
        try:
            self._update = update = self._functions.newton(v, self._k, self._old, self._tau)
        except (ArithmeticError, ValueError):
            raise StepFailure from None
        for number, i in enumerate(equations.STATES):
            size += abs(update[number]) / (abs(v[i]) + equations.FLOORS[number])
        return size / NEWTON_TOLERANCE

    def reverses(self) -> bool:
        scales = zip(self._update, self._states(), self._equations.FLOORS, strict=True)
        before, self._earlier_update = (
            self._earlier_update,
            [d / (abs(x) + f) for d, x, f in scales],
        )
        return bool(sum(map(mul, before, self._earlier_update)) < 0)

    def move(self, share: float) -> None:
        v = self._v
        for number, i in enumerate(self._equations.STATES):
            v[i] += share * self._update[number]

    def _states(self) -> Sequence[float]:
        return tuple(map(self._v.__getitem__, self._equations.STATES))


def _look_up(v: list[float], points: int, times: int, values: int, span: int) -> None:
    """Copy the table's rows around the present time to the span. All but `v` are references."""
    count = int(v[points])
    ahead = bisect_right(v, v[0], times, times + count) - times
    rows = max(ahead - 1, 0), min(ahead, count - 1)
    v[span : span + 4] = (v[column + row] for column in (times, values) for row in rows)


def _assign(v: list[float], references: Sequence[int], values: Sequence[float]) -> None:
    for number, i in enumerate(references):
        v[i] = values[number]


class Functions:
    """The functions that `Equations.functions` describes, each compiled when it is first used.

    `known` has the place and the value of each constant in `k` that is 0 or 1. Those settle the
    variant, the friction law and which terms are absent, so most of a listing drops out.
    """

    conditions: Function
    start: Function
    solution: Function
    constants: Function
    outputs: Function
    queries: Function
    probes: Function
    newton: Function

    def __init__(self, equations: Any, known: Iterable[tuple[int, float]]) -> None:
        self._equations = equations
        self._known: dict[Term, Term] = {f"k[{i}]": float(x) for i, x in known}
        for name in equations.LISTINGS:
            setattr(self, name, partial(self._compile_and_call, name))

    def _compile_and_call(self, name: str, *values: Any) -> Any:
        arguments, listed, results = self._equations.LISTINGS[name]
        statements, results = _simplified(map(Statement._make, listed), results, self._known)
        body = _lines(statements, results, self._equations.TARGETS.get(name))
        scope = dict(vars(math))
        exec("\n    ".join([f"def {name}({', '.join(arguments)}):", *body]), scope)
        setattr(self, name, scope[name])
        return scope[name](*values)


_functions = lru_cache(maxsize=256)(Functions)
"""Instances with the same zeros and ones share their code."""


class Statement(NamedTuple):
    """`name` is the `formula` filled with the `operands`. It is needed if all `guards` hold."""

    name: str
    formula: str
    operands: Sequence[Term]
    guards: Sequence[Term]


def _simplified(
    statements: Iterable[Statement], results: Sequence[Term], known: dict[Term, Term]
) -> tuple[list[Statement], list[Term]]:
    """The statements that remain to be worked out once the `known` terms are put in."""
    same, remaining = dict(known), []

    def replaced(terms: Sequence[Term]) -> list[Term]:
        return [same.get(x, x) for x in terms]

    for name, formula, operands, guards in statements:
        unsettled = [x for x in replaced(guards) if isinstance(x, str)]
        statement = Statement(name, formula, replaced(operands), unsettled)
        if (term := _folded(statement)) is None:
            remaining.append(statement)
        else:
            same[name] = term
    return remaining, replaced(results)


def _folded(statement: Statement) -> Term | None:
    """The number or the operand that a statement comes to, if that is plain beforehand."""
    _, formula, operands, guards = statement
    if all(isinstance(x, float) for x in operands):
        with contextlib.suppress(ArithmeticError, ValueError):
            return float(eval(formula.format(*operands), dict(vars(math))))
    match formula, *operands:
        case ("{} + {}", 0, x) | ("{} * {}", 1, x):
            return x
        case ("{} + {}" | "{} - {}", x, 0) | ("{} * {}" | "{} / {}", x, 1):
            return x
        case ("{} * {}", 0, _) | ("{} * {}", _, 0):
            return 0.0
        case "{1} if {0} else 0.0", test, x if test == 0 or x == 0:
            return 0.0
        case "{1} if {0} else 0.0", test, x if isinstance(test, float) or test in guards:
            return x
        case "not {}", test if test in guards:
            return 0.0
    return None


def _lines(
    statements: list[Statement], results: list[Term], targets: Sequence[int] | None
) -> list[str]:
    """The body of a function that writes its results to `targets` in `v`, or else returns them.

    A value that is used once is written in place, and an entry that is used more is fetched once.
    """
    uses = Counter(results)
    for name, formula, operands, guards in reversed(statements):
        if uses[name]:
            uses.update(formula.format(*(f"|{x}|" for x in operands)).split("|"))
            uses.update([*guards, *guards])
    entries = [x for x, count in uses.items() if count > 1 and str(x).endswith("]")]
    texts: dict[Term, str] = {x: f"e{i}" for i, x in enumerate(entries)}
    depths: Counter[Term] = Counter()
    assignments = []

    def written(terms: Sequence[Term]) -> list[str]:
        return [texts.get(x, str(x)) for x in terms]

    lines = [f"{texts[x]} = {x}" for x in entries]
    for name, formula, operands, guards in statements:
        text, depth = formula.format(*written(operands)), 1 + max(depths[x] for x in operands)
        if uses[name] == 1 and depth < DEEPEST:
            texts[name], depths[name] = f"({text})", depth
        elif uses[name]:
            assignments.append((" and ".join(written(guards)), f"{name} = {text}"))
    for guard, group in groupby(assignments, lambda assignment: assignment[0]):
        lines += [f"if {guard}:"] * bool(guard) + ["    " * bool(guard) + x for _, x in group]
    values = "".join(f"{x}, " for x in written(results))
    receiver = "".join(f"v[{i}], " for i in targets) + "=" if targets else "return"
    return [*lines, f"{receiver} ({values})"]
