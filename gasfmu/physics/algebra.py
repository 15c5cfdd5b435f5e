"""The little that a law needs beyond arithmetic to work on numbers and symbols alike."""

from typing import Any, TypeAlias

import casadi as ca
import numpy as np

Expr: TypeAlias = Any
"""A float, a NumPy array or a CasADi expression."""


def select(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    """Choose between two values.

    Vectorised code evaluates both, so neither may divide by zero or leave a function's domain.
    """
    if isinstance(condition, ca.SX):
        return ca.if_else(condition, then, otherwise)
    if isinstance(condition, np.ndarray):
        return np.where(condition, then, otherwise)
    return then if condition else otherwise


def clamp(value: Expr, low: Expr, high: Expr) -> Expr:
    """Limit `value` to [low, high]; the derivative is that of exactly one of the three."""
    return select(value <= low, low, select(value > high, high, value))


def smaller(x: Expr, y: Expr) -> Expr:
    """Unlike `fmin`, its derivative at a tie is that of `x`, not a mean that suits neither."""
    return select(y < x, y, x)


def larger(x: Expr, y: Expr) -> Expr:
    return select(y > x, y, x)
