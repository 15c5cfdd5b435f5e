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
from ...values.fields import Reader, suggest
from .paths import check_paths

MAX_VARIANTS = 10_000
"""The most variants in one sweep."""
NAME = "name"
"""The path that names a variant. It changes nothing in the case."""
SCALES = {
    "scale": ("demand", "injection"),
    "scale.demand": ("demand",),
    "scale.injection": ("injection",),
}
"""The paths that are factors, and the keys of each node that they multiply."""
_FACTOR = parameter("scale", "1", "Factor on the flows of all nodes", 1, min=0)

Changes = Mapping[str, Any]
Vary = Mapping[str, Iterable[Any] | Changes] | Iterable[Changes]


def list_variants(case: Case, vary: Vary) -> list[Changes]:
    """The changes of each variant. Raises CaseError for a wrong path, or if none is valid."""
    variants = _combinations(vary) if isinstance(vary, Mapping) else _listed(vary, "vary")
    for changes in variants:
        if not isinstance(changes, Mapping):
            raise CaseError(f"vary: a variant maps paths to values, and {changes!r} does not")
        for path in changes:
            if str(path).startswith("scale") and path not in SCALES:
                raise CaseError(f'vary "{path}": unknown factor; {suggest(path, SCALES)}')
    check_paths(case, [_in_case(changes) for changes in variants])
    if all(isinstance(changed(case, changes), CaseError) for changes in variants):
        raise CaseError(f"no variant is valid; the first: {changed(case, variants[0])}")
    return variants


def changed(case: Case, changes: Changes) -> Case | CaseError:
    """The variant, or what is wrong with it. Its warnings come when it runs."""
    with collected_warnings():
        try:
            variant = case.with_(_in_case(changes))
            check_run_size(variant)
            return _scaled(variant, changes) if SCALES.keys() & changes.keys() else variant
        except CaseError as error:
            return error


def _in_case(changes: Changes) -> Changes:
    return {path: x for path, x in changes.items() if path != NAME and path not in SCALES}


def _scaled(case: Case, changes: Changes) -> Case:
    factors = Reader(case.source).values("vary", dict(changes), dict.fromkeys(SCALES, _FACTOR))
    conversion = Conversion(case.tables.copy(), [])
    for path, factor in factors.items():
        scale_flows(conversion, factor, SCALES[path])
    return case_from_tables(conversion.tables, case.source, bare_numbers=True)


def _combinations(vary: Mapping[str, Any]) -> list[Changes]:
    """Each named variant with each combination of the listed values."""
    if not vary:
        raise CaseError("vary: name at least one path, such as gas.hydrogen_share")
    named = {name: x for name, x in vary.items() if isinstance(x, Mapping)}
    lists = {path: _listed(x, f'vary "{path}"') for path, x in vary.items() if path not in named}
    for name, changes in named.items():
        if twice := [path for path in (NAME, *changes) if path in lists]:
            raise CaseError(
                f'vary "{twice[0]}": the variant "{name}" sets it too; drop one of the two'
            )
    firsts = [{NAME: name, **changes} | {NAME: name} for name, changes in named.items()] or [{}]
    if (count := len(firsts) * math.prod(map(len, lists.values()))) > MAX_VARIANTS:
        raise CaseError(f"vary: {count:,} variants, and a sweep takes {MAX_VARIANTS:,}; split it")
    return [
        first | dict(zip(lists, values, strict=True))
        for first, *values in itertools.product(firsts, *lists.values())
    ]


def _listed(values: object, place: str) -> list[Any]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise CaseError(f"{place}: expected a list, not {values!r}")
    listed = list(itertools.islice(values, MAX_VARIANTS + 1))
    if not listed:
        raise CaseError(f"{place}: the list is empty")
    if len(listed) > MAX_VARIANTS:
        raise CaseError(f"{place}: too many variants, as a sweep takes {MAX_VARIANTS:,}; split it")
    return listed
