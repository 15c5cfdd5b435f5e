"""Evaluates CasADi functions on whole arrays, without a compiler and without copying."""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np

from ..components.symbolic import plain_function, replay
from ..values.profile import Array


def elementwise(function: ca.Function, arguments: Sequence[Sequence[Any]], count: int) -> list[Any]:
    """Apply a function of scalars to columns, one vector operation for each scalar one.

    This runs several times as fast as `Function.map`, which interprets each element apart.
    """

    def operation(code: int, *operands: ca.MX) -> ca.MX:
        return (ca.MX.unary if len(operands) == 1 else ca.MX.binary)(code, *operands)

    (results,) = replay(function, arguments, ca.MX, operation)
    return [ca.densify(x if x.numel() == count else ca.repmat(x, count)) for x in results]


def constant(values: Array) -> ca.MX:
    """A column, or a scalar where all entries are the same."""
    return ca.MX(float(values[0]) if (values == values[0]).all() else ca.DM(values.tolist()))


def sparse_constant(matrix: Any) -> ca.DM:
    """From a matrix of SciPy."""
    matrix = matrix.tocoo(copy=True)
    matrix.sum_duplicates()
    return from_entries(matrix.data, matrix.row, matrix.col, matrix.shape)


def from_entries(values: Array, rows: Array, columns: Array, shape: tuple[int, int]) -> ca.DM:
    """No two of the entries share a place."""
    if not len(values):
        return ca.DM(*shape)
    order = np.lexsort((rows, columns))
    starts = np.searchsorted(columns[order], np.arange(shape[1] + 1))
    pattern = ca.Sparsity(*shape, starts.tolist(), rows[order].tolist())
    return ca.DM(pattern, ca.DM(values[order].tolist()))


def gather(column: ca.MX, indices: Array) -> ca.MX:
    return ca.vec(column[indices.tolist()])


class Buffered:
    """A function that reads `inputs` and overwrites `outputs`, both arrays by name."""

    def __init__(self, inputs: dict[str, ca.MX], outputs: dict[str, ca.MX]) -> None:
        results = [ca.densify(result) for result in outputs.values()]
        self._function = plain_function("buffered", list(inputs.values()), results)
        self.inputs = {name: np.zeros(symbol.numel()) for name, symbol in inputs.items()}
        self.outputs = {name: np.zeros(result.numel()) for name, result in outputs.items()}
        self._buffer, self._evaluate = self._function.buffer()
        for i, array in enumerate(self.inputs.values()):
            self._buffer.set_arg(i, array.data)
        for i, array in enumerate(self.outputs.values()):
            self._buffer.set_res(i, array.data)

    def at(self, **inputs: Array) -> list[Array]:
        """Copies of the outputs at these inputs."""
        for name, values in inputs.items():
            self.inputs[name][:] = values
        self._evaluate()
        return [values.copy() for values in self.outputs.values()]
