"""Friction factors from standstill to fully turbulent flow."""

import math
from enum import IntEnum

import casadi as ca

from .algebra import Expr, larger, select

LAMINAR_LIMIT = 2000.0
TURBULENT_LIMIT = 2300.0
_TWO_LOG10 = 2 / math.log(10)


class Friction(IntEnum):
    hofer = 1
    colebrook = 2
    fixed = 3


def hofer(reynolds: Expr, relative_roughness: Expr) -> Expr:
    """1/√λ = −2 log10(4.518/Re · log10(Re/7) + r/(3.71 D))."""
    smooth = 4.518 / math.log(10) * ca.log(reynolds * (1 / 7)) / reynolds
    return -_TWO_LOG10 * ca.log(smooth + relative_roughness / 3.71)


def colebrook(reynolds: Expr, relative_roughness: Expr) -> Expr:
    """1/√λ = −2 log10(2.51/(Re √λ) + r/(3.71 D)), by two Newton steps from Hofer's value."""
    x = hofer(reynolds, relative_roughness)
    slope = 2.51 / reynolds
    for _ in range(2):
        inner = slope * x + relative_roughness / 3.71
        x = x - (x + _TWO_LOG10 * ca.log(inner)) / (1 + _TWO_LOG10 * slope / inner)
    return x


def poiseuille_number(reynolds: Expr, relative_roughness: Expr, law: Expr, fixed: Expr) -> Expr:
    """λ·Re, which unlike λ is finite at standstill. It is 64 in laminar flow and never falls.

    The turbulent laws blend in between Re 2000 and 2300. A fixed factor takes over where it
    exceeds the laminar one.
    """
    beyond = larger(reynolds - LAMINAR_LIMIT, 0.0)
    turbulent = LAMINAR_LIMIT + beyond
    x = select(
        law == Friction.colebrook,
        colebrook(turbulent, relative_roughness),
        hofer(turbulent, relative_roughness),
    )
    share = 1 - larger(1 - beyond * (1 / (TURBULENT_LIMIT - LAMINAR_LIMIT)), 0.0)
    blended = 64 + share * share * (3 - 2 * share) * (turbulent / (x * x) - 64)
    return select(law == Friction.fixed, ca.fmax(64, fixed * reynolds), blended)
