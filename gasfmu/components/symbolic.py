"""Tools for turning a component's equations into CasADi functions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import casadi as ca

from ..physics.algebra import Expr
from .base import Component, Values


def symbols(component: Component, fixed: Mapping[str, float] | None = None) -> Values:
    """A symbol for each variable, or a constant where it is `fixed`."""
    fixed = fixed or {}
    return Values(
        (row.name, ca.SX(fixed[row.name]) if row.name in fixed else ca.SX.sym(row.name))
        for row in component.variables
    )


def column(entries: Iterable[Expr]) -> ca.SX:
    return ca.densify(ca.vertcat(ca.SX(0, 1), *entries))


def function(name: str, inputs: dict[str, ca.SX], result: ca.SX) -> ca.Function:
    return ca.Function(name, list(inputs.values()), [result], list(inputs), ["result"])


def plain_function(name: str, inputs: Sequence[Any], results: Sequence[Any]) -> ca.Function:
    """One whose arguments go by position. They get names all the same, because CasADi cannot
    number them itself in a process that has imported HELICS first."""
    names = [f"i{i}" for i in range(len(inputs))], [f"o{i}" for i in range(len(results))]
    return ca.Function(name, list(inputs), list(results), *names)


def hoist(columns: Sequence[ca.SX], constants: ca.SX) -> tuple[list[ca.SX], ca.SX, ca.SX]:
    """Move what depends on `constants` alone out of `columns`, to be evaluated once.

    Returns the rewritten columns, the new symbols in them, and what those stand for.
    """
    whole, names, values = ca.extract_parametric(
        ca.cse(column(columns)), constants, {"extract_trivial": True}
    )
    cuts = [0]
    for entries in columns:
        cuts.append(cuts[-1] + entries.numel())
    return ca.vertsplit(whole, cuts), column(names), column(values)


def replay(
    graph: ca.Function,
    arguments: Sequence[Sequence[Any]],
    constant: Callable[[float], Any],
    operation: Callable[..., Any],
) -> list[list[Any]]:
    """Run the scalar operations of `graph` on other objects than numbers."""
    work: dict[int, Any] = {}
    results: list[list[Any]] = [[None] * graph.nnz_out(i) for i in range(graph.n_out())]
    for k in range(graph.n_instructions()):
        code = graph.instruction_id(k)
        sources, targets = graph.instruction_input(k), graph.instruction_output(k)
        if code == ca.OP_INPUT:
            work[targets[0]] = arguments[sources[0]][sources[1]]
        elif code == ca.OP_OUTPUT:
            results[targets[0]][targets[1]] = work[sources[0]]
        elif code == ca.OP_CONST:
            work[targets[0]] = constant(graph.instruction_constant(k))
        else:
            work[targets[0]] = operation(code, *(work[i] for i in sources))
    return results
