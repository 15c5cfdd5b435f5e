"""The values of a case that a derivative can be taken for, by their paths in the case."""

from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

import numpy as np

from ..components.variables import Variable
from ..errors import CaseError
from ..mesh.mesh import Mesh
from ..physics.friction import Friction
from ..values import schema
from ..values.fields import suggest
from ..values.profile import Profile, copy_with
from .directions import Directions, ParameterShare, SignalShape
from .linearised import Parameter

SCALE = ".scale"
"""The end of a path that means a factor on a whole signal, as in "nodes.town.demand.scale"."""
_FACTOR = Variable("parameter", "scale", "1", "Factor on the whole profile", 1.0, min=0)


class CaseValue(NamedTuple):
    path: str
    variable: Variable
    value: float | Profile
    """In SI units. For a scale it is the signal that is scaled. A curve counts as a profile."""
    signal: int | None = None
    """Where it is among the signals."""
    instances: Sequence[tuple[Parameter, Any, float]] = ()
    """For a parameter: the instances that take it, and their share of it. For a curve: those
    that take each of its points."""
    in_use: bool = True
    """A pattern passes over a value that is not, such as the demand of a node that has none."""

    @property
    def is_scale(self) -> bool:
        return self.variable is _FACTOR

    @property
    def is_curve(self) -> bool:
        return self.signal is None and isinstance(self.value, Profile)

    @property
    def size(self) -> int:
        """How many directions it has."""
        return len(self.value.times) if isinstance(self.value, Profile) and not self.is_scale else 1


def find_values(mesh: Mesh, patterns: Iterable[str], what: str) -> list[CaseValue]:
    """Those that the paths or patterns name, each once. A path may leave out its table.

    Raises CaseError, which calls a pattern `what`.
    """
    known = {x.path: x for x in (*_signals(mesh), *_parameters(mesh))}
    short = {path.partition(".")[2]: path for path in known if not path.startswith("defaults.")}
    found: dict[str, CaseValue] = {}
    for pattern in map(str, patterns):
        paths = [pattern] if pattern in known else [short[pattern]] if pattern in short else []
        paths = paths or [
            path
            for path, x in known.items()
            if x.in_use and x.is_scale == pattern.endswith(SCALE)
            if fnmatchcase(path, pattern) or fnmatchcase(path.partition(".")[2], pattern)
            if path.startswith("defaults.") == pattern.startswith("defaults.")
        ]
        if not paths:
            raise CaseError(f'{mesh.case.source}: {what} "{pattern}": {_refusal(pattern, known)}')
        found |= {path: known[path] for path in paths}
    return list(found.values())


def _refusal(pattern: str, known: Iterable[str]) -> str:
    owner = pattern.rpartition(".")[0]
    own = [x for x in known if fnmatchcase(x.rpartition(".")[0], owner) and not x.endswith(SCALE)]
    if keys := list(dict.fromkeys(x.rpartition(".")[2] for x in own)):
        key = pattern.rpartition(".")[2]
        return f'"{key}" is not in use there, or has no derivative; {suggest(key, keys)}'
    return (
        "this is no load, supply pressure, set-point or parameter of an element, which are what "
        f"has a derivative; {suggest(pattern, (x for x in known if not x.endswith(SCALE)))}"
    )


def _signals(mesh: Mesh) -> Iterator[CaseValue]:
    case = mesh.case
    for name, (place, variable) in mesh.slots.items():
        owner, _, key = name.rpartition(".")
        if variable.kind != "real":
            continue
        if owner in case.nodes:
            path, given = f"nodes.{name}", getattr(case.nodes[owner], key)
        else:
            element = case.elements[owner]
            path, given = f"{element.kind}.{name}", element.values.get(variable.name)
        value = variable.default if given is None else given
        yield CaseValue(path, variable, value, place, in_use=bool(given))
        yield CaseValue(path + SCALE, _FACTOR, value, place, in_use=bool(given))


def _parameters(mesh: Mesh) -> Iterator[CaseValue]:
    case = mesh.case
    for i, node in enumerate(case.nodes.values()):
        if node.volume:
            own = [((0, "volume"), np.array([i]), 1.0)]
            yield CaseValue(
                f"nodes.{node.name}.volume", schema.NODE["volume"], node.volume, None, own
            )
    blocks = {block.component.table: (k, block) for k, block in enumerate(mesh.blocks, 1)}
    shared: dict[Variable, tuple[float, list[Any]]] = {}
    for name, element in case.elements.items():
        number, block = blocks[element.kind]
        rows = mesh.first_branch[name] - block.rows.start + np.arange(element.segments)
        is_fixed = element.values.get("friction") == Friction.fixed
        for row in element.component.settings:
            idle = "roughness" if is_fixed else "friction_factor"
            if row.role != "parameter" or row.choices or row.name == idle:
                continue
            own = [((number, row.name), rows, 1 / len(rows) if row.name == "length" else 1.0)]
            value = element.values.get(row.name, row.default)
            yield CaseValue(f"{element.kind}.{name}.{row.name}", row, value, None, own)
            if block is mesh.pipes and row.name not in case.tables["pipes"][name]:
                shared.setdefault(row, (value, []))[1].extend(own)
        for curve in element.component.curves:
            if points := element.values.get(curve.name):
                own = [((number, y), rows, 1.0) for y in curve.names("y")[: len(points)]]
                path = f"{element.kind}.{name}.{curve.name}"
                yield CaseValue(path, curve.y, Profile(*np.transpose(points)), None, own)
    for row, (value, own) in shared.items():
        yield CaseValue(f"defaults.{row.name}", row, value, None, own)


def directions_of(values: Sequence[CaseValue]) -> Directions:
    """One value after the other: a direction for each point of a profile, or else one."""
    signals, parameters, count = [], [], 0
    for x in values:
        parameters += [
            ParameterShare(*own, count + i * (x.size > 1)) for i, own in enumerate(x.instances)
        ]
        if x.signal is not None:
            shape = x.value if isinstance(x.value, Profile) else Profile([0.0], [x.value])
            points = np.arange(len(shape.times))
            if not x.is_scale:
                shape = copy_with(shape, values=np.ones(len(points)))
            signals.append(SignalShape(x.signal, shape, count + points * (not x.is_scale)))
        count += x.size
    return Directions(count, signals, parameters)
