"""The values of a case that a derivative can be taken for, by their paths in the case."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

import numpy as np

from ..case.names import with_fittings
from ..case.parts import Element
from ..components import Pipe
from ..components.variables import Variable
from ..errors import CaseError
from ..mesh.heating import wall_thickness
from ..mesh.mesh import Mesh
from ..mesh.slices import HEATING
from ..physics.atmosphere import air_pressure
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
    alike: Sequence[int] = ()
    """Further signals that take the same value."""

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
    known = {x.path: x for x in (*_signals(mesh), *_thermal_signals(mesh), *_parameters(mesh))}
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
    case, elements = mesh.case, with_fittings(mesh.case)
    for name, (place, variable) in mesh.slots.items():
        owner, _, key = name.rpartition(".")
        if variable.kind != "real" or variable.whole or variable.name in HEATING.parts:
            continue
        if owner in case.nodes:
            path, given = f"nodes.{name}", getattr(case.nodes[owner], key)
        else:
            element = elements[owner]
            path, given = f"{element.kind}.{name}", element.values.get(variable.name)
        value = variable.default if given is None else given
        yield CaseValue(path, variable, value, place, in_use=bool(given))
        yield CaseValue(path + SCALE, _FACTOR, value, place, in_use=bool(given))


def _thermal_signals(mesh: Mesh) -> Iterator[CaseValue]:
    """A wall that gives no value has that of [defaults], and a storage's ground has the storage's
    temperature."""
    case, heating, elements = mesh.case, mesh.heating, with_fittings(mesh.case)
    entries = dict(enumerate(heating.entries(), heating.first))

    def found(path: str, row: Variable, places: list[int], in_use: bool) -> Iterator[CaseValue]:
        for end, variable in (("", row), (SCALE, _FACTOR)):
            value = entries[places[0]]
            yield CaseValue(path + end, variable, value, places[0], (), in_use, places[1:])

    def gives(table: str, owner: str, row: Variable) -> bool:
        return case.tables[table][owner].get(row.name) is not None

    ground = schema.GROUND_TEMPERATURE
    for name, (place, row) in mesh.slots.items():
        if row.name in HEATING.parts:
            owner, places = name.rpartition(".")[0], [place]
            table = "nodes" if owner in case.nodes else elements[owner].kind
            is_stored = table == "storages" and row is schema.FEED_TEMPERATURE
            if is_stored and not gives(table, owner, ground):
                places.append(heating.place(owner, ground))
            in_use = table != "nodes" or gives(table, owner, row)
            yield from found(f"{table}.{name}", row, places, in_use)
    for row in (ground, schema.HEAT_TRANSFER) if case.heat else ():
        owners = [("pipes", x.name) for x in elements.values() if x.kind == "pipes"]
        owners += [("storages", x) for x in case.storages if row is not ground]
        places = [heating.place(x, row) for table, x in owners if not gives(table, x, row)]
        walls = heating.first + getattr(HEATING.places(mesh.counts), row.name).stop
        first = walls - len(mesh.junctions)
        # Gas at rest starts with the ground's temperature, even in a junction without a surface.
        junctions = (x for x in mesh.junctions.values() if x.volume or row is ground)
        places += [first + mesh.index[x.name] for x in junctions if x.name not in case.storages]
        if places:
            yield from found(f"defaults.{row.name}", row, places, True)


def _parameters(mesh: Mesh) -> Iterator[CaseValue]:
    case = mesh.case
    for i, node in enumerate(mesh.junctions.values()):
        if node.volume:
            own = [((0, "volume"), np.array([i]), 1.0)]
            path = f"{'nodes' if node.name in case.nodes else 'storages'}.{node.name}.volume"
            yield CaseValue(path, schema.NODE["volume"], node.volume, None, own)
    shared: dict[Variable, tuple[float, list[Any]]] = {}
    for name, element in with_fittings(case).items():
        pieces, is_pipe = mesh.wiring.along(name), isinstance(element.component, Pipe)
        is_fixed = element.values.get("friction") == Friction.fixed
        idle = {"roughness" if is_fixed else "friction_factor", "curtail_below", "curtail_above"}
        wall = [schema.WALL_THICKNESS] * bool(is_pipe and case.heat)
        for row in (*element.component.settings, *wall):
            if row.role != "parameter" or row.choices or row.name in idle:
                continue
            own = [(*_instances(mesh, piece, row.name), 1.0) for piece in pieces]
            if row.name == "length":
                own = _resized(mesh, element, np.arange(len(pieces)) == len(pieces) - 1)
            usual = wall_thickness(element.values) if row in wall else row.default
            value = element.values.get(row.name, usual)
            in_use = element.kind != "storages" or row.name in element.values
            yield CaseValue(f"{element.kind}.{name}.{row.name}", row, value, None, own, in_use)
            if is_pipe and row.name not in case.tables["pipes"][name]:
                shared.setdefault(row, (value, []))[1].extend(own)
        for curve in element.component.curves:
            if points := element.values.get(curve.name):
                own = [(*_instances(mesh, element, y), 1.0) for y in curve.names("y")]
                path, shape = f"{element.kind}.{name}.{curve.name}", Profile(*np.transpose(points))
                yield CaseValue(path, curve.y, shape, None, own[: len(points)])
    if "wall_thickness" not in case.defaults:  # Each pipe then has a thickness of its own.
        shared.pop(schema.WALL_THICKNESS, None)
    for row, (value, own) in shared.items():
        yield CaseValue(f"defaults.{row.name}", row, value, None, own)
    for pipe, sites in mesh.wiring.holes.items():
        for k, site in enumerate(sites):
            moved = np.zeros(len(sites) + 1)
            moved[k : k + 2] = 1, -1
            own = _resized(mesh, case.elements[pipe], moved)
            variable = replace(schema.LEAK["at"], max=case.elements[pipe].values["length"])
            yield CaseValue(f"leaks.{site.hole.name}.at", variable, site.at, None, own)


def _instances(mesh: Mesh, element: Element, name: str) -> tuple[Parameter, Any]:
    """A parameter of the block of an element of the mesh, and the element's rows in it."""
    block, first = mesh.block_of(element.name)
    number = next(k for k, x in enumerate(mesh.blocks, 1) if x is block)
    return (number, name), first + np.arange(element.segments)


def _resized(mesh: Mesh, pipe: Element, gains: Any) -> list[Any]:
    """The instances that move if each piece of a pipe `gains` so much length, and its ends stay at
    their heights."""
    pieces, length = mesh.wiring.along(pipe.name), pipe.values["length"]
    slope = (mesh.junctions[pipe.b].height - mesh.junctions[pipe.a].height) / length
    found = []
    for piece, gain in zip(pieces, map(float, gains), strict=True):
        found.append((*_instances(mesh, piece, "length"), gain / piece.segments))
        if rise := slope * (gain - gains.sum() * (piece.values["length"] / length)):
            found.append((*_instances(mesh, piece, "height_b"), rise / piece.segments))
    # A leak that moves uphill meets thinner air.
    for site, gain in zip(mesh.wiring.holes.get(pipe.name, ()), gains.cumsum(), strict=False):
        rise = slope * float(gain - gains.sum() * site.at / length)
        if rise and "ambient_pressure" not in mesh.case.tables["leaks"][site.hole.name]:
            thinning = air_pressure(site.height + 0.5) - air_pressure(site.height - 0.5)
            found.append((*_instances(mesh, site.hole, "ambient_pressure"), rise * thinning))
    return found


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
            moved = count + points * (not x.is_scale)
            signals += [SignalShape(place, shape, moved) for place in (x.signal, *x.alike)]
        count += x.size
    return Directions(count, signals, parameters)
