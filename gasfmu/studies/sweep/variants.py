"""The variants that a sweep asks for, checked before anything runs."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

from ...case.case import Case, case_from_tables
from ...components.variables import parameter
from ...errors import CaseError, collected_warnings
from ...formats.foreign.base import Conversion
from ...formats.foreign.boundaries import scale_flows
from ...simulation.size import check_run_size
from ...values.fields import Reader
from .paths import check_paths

MAX_VARIANTS = 10_000
"""The most variants in one sweep."""
SCALE = "scale"
_SCALE = {SCALE: parameter(SCALE, "1", "Multiplies every demand and injection", 1, min=0)}

Changes = Mapping[str, Any]
Vary = Mapping[str, Iterable[Any]] | Iterable[Changes]


def list_variants(case: Case, vary: Vary) -> list[Changes]:
    """The changes of each variant. Raises CaseError for a wrong path, or if none is valid."""
    variants = _combinations(vary) if isinstance(vary, Mapping) else _listed(vary, "vary")
    for changes in variants:
        if not isinstance(changes, Mapping):
            raise CaseError(f"vary: a variant maps paths to values, and {changes!r} does not")
    check_paths(case, [{k: x for k, x in one.items() if k != SCALE} for one in variants])
    if all(isinstance(changed(case, changes), CaseError) for changes in variants):
        raise CaseError(f"no variant is valid; the first: {changed(case, variants[0])}")
    return variants


def changed(case: Case, changes: Changes) -> Case | CaseError:
    """The variant, or what is wrong with it. Its warnings come when it runs."""
    with collected_warnings():
        try:
            variant = case.with_({path: x for path, x in changes.items() if path != SCALE})
            check_run_size(variant)
            return _scaled(variant, changes[SCALE]) if SCALE in changes else variant
        except CaseError as error:
            return error


def _scaled(case: Case, written: object) -> Case:
    factor = Reader(case.source).values("vary", {SCALE: written}, _SCALE)[SCALE]
    conversion = Conversion(case.tables.copy(), [])
    scale_flows(conversion, factor)
    return case_from_tables(conversion.tables, case.source, bare_numbers=True)


def _combinations(vary: Mapping[str, Iterable[Any]]) -> list[Changes]:
    if not vary:
        raise CaseError("vary: name at least one path, such as gas.hydrogen_share")
    lists = [_listed(values, f'vary "{path}"') for path, values in vary.items()]
    if (count := math.prod(map(len, lists))) > MAX_VARIANTS:
        raise CaseError(f"vary: {count:,} variants, and a sweep takes {MAX_VARIANTS:,}; split it")
    return [dict(zip(vary, values, strict=True)) for values in itertools.product(*lists)]


def _listed(values: object, place: str) -> list[Any]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise CaseError(f"{place}: expected a list, not {values!r}")
    listed = list(itertools.islice(values, MAX_VARIANTS + 1))
    if not listed:
        raise CaseError(f"{place}: the list is empty")
    if len(listed) > MAX_VARIANTS:
        raise CaseError(f"{place}: too many variants, as a sweep takes {MAX_VARIANTS:,}; split it")
    return listed
