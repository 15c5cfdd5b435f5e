"""What the FMU of a whole network shows to its host."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from ..components import Pipe
from ..components.station import Station
from ..components.variables import TIME, Variable
from ..errors import CaseError
from ..mesh.mesh import Mesh
from ..mesh.state import State
from ..physics.friction import Friction
from ..solver.columns import Columns
from ..values.fields import suggest
from ..values.profile import Array
from .interface import Interface
from .plants import Plants

Patterns = str | Sequence[str] | None

MANUAL = """The gas network {name}, with its own implicit solver.{calendar}

It starts {start}, follows the profiles of its case, and is stable at any communication step. Inside
a step it takes steps of {step:g} s at most. An injection input adds to what the case feeds in at
that node; a load is negative. A set-point input starts at the case's value, and moves the case's
profile by as much as it differs from that. So does the input of a plant. A set-point that a plant
sets follows the plant while its input is at its start value."""


class Attached(NamedTuple):
    """The plants, with their board and their torn values at the start."""

    plants: Plants
    board: list[float]
    torn: list[float]
    spans: list[list[float]]
    """The inputs that no wire sets, between the times at which one bends or any signal jumps. A row
    has its end, its beginning if that is a jump, a time, and the values then and their slopes."""


class Resumed(NamedTuple):
    """A snapshot's run: its memory, also as it is exported, and the signals that it holds."""

    time: float
    memory: Array
    exported: dict[str, Any]
    holds: dict[int, float]


class Whole(NamedTuple):
    """All that goes into the FMU."""

    mesh: Mesh
    start: State
    """Where the case starts, and the FMU's guess of where it does under other inputs."""
    attached: Attached | None = None
    resumed: Resumed | None = None


class Tuned(NamedTuple):
    """The parameter of this `number` sets `name` in the instances of a block, `first` to `end`."""

    number: int
    block: int
    name: str
    first: int
    end: int


@dataclass(frozen=True)
class Exposure:
    """After the time come the variables of these lists, in their order."""

    interface: Interface
    slots: list[int]
    """The signal that each input of the network moves."""
    given: list[int]
    """Which of `Plants.given` each input of a plant moves."""
    columns: list[int]
    """The result column of each output of the network."""
    shown: list[int]
    """Where each output of a plant is on the board."""
    tuned: list[Tuned]
    caps: list[tuple[int, int]]
    """Each branch whose max_ratio is a parameter, with the number of that. One that the host has
    set is no default to warn of."""


def expose(whole: Whole, inputs: Patterns, outputs: Patterns) -> Exposure:
    mesh, case, resumed = whole.mesh, whole.mesh.case, whole.resumed
    time = resumed.time if resumed else 0.0
    start = dict(enumerate(mesh.signals.at(time).tolist())) | (resumed.holds if resumed else {})
    slots = {
        name: (place, replace(row, default=0.0 if row.name == "injection" else start[place]))
        for name, (place, row) in mesh.slots.items()
        if row.name != "demand"
    }
    columns = {row.name: (i, row) for i, row in enumerate(Columns(mesh).variables) if i}
    given, shown = _of_plants(whole.attached, time) if whole.attached else ({}, {})
    parameters = _parameters(mesh)
    chosen = {*matching(inputs, [*slots, *given, *parameters], "input", case.source)}
    results = matching(outputs, [*columns, *shown], "output", case.source)
    if not results:
        raise CaseError(f"{case.source}: an FMU needs at least one output; name one")
    chosen.update(results)
    variables: list[Variable] = [TIME]
    lists: list[list[Any]] = []
    tables: list[dict[str, tuple[Any, Variable]]] = [slots, given, columns, shown, parameters]
    for table in tables:
        kept = {name: entry for name, entry in table.items() if name in chosen}
        variables += [replace(row, name=name) for name, (_, row) in kept.items()]
        lists.append([place for place, _ in kept.values()])
    stop = case.simulation.stop
    interface = Interface(
        _identifier(case.name),
        _manual(whole),
        tuple(variables),
        needs={name: [] for name in results},
        needs_at_start={},
        structured=False,
        start=time,
        stop=stop if stop > time else time + stop,
        step=case.simulation.output or case.simulation.step,
    )
    tuned = [Tuned(i, *place) for i, places in enumerate(lists[4]) for place in places]
    ratios = (x for x in tuned if x.name == "max_ratio")
    caps = [(mesh.blocks[x.block].rows.start + x.first, x.number) for x in ratios]
    return Exposure(interface, lists[0], lists[1], lists[2], lists[3], tuned, caps)


def _manual(whole: Whole) -> str:
    case = whole.mesh.case
    start = "in steady state" if whole.mesh.starts_steady else "from the case's initial values"
    if whole.resumed:
        start = f"from a snapshot at {whole.resumed.time:g} s of the case, at any time of the host"
    zero = case.calendar.start
    return MANUAL.format(
        name=" ".join(filter(str.isprintable, case.name.split())),
        calendar="" if zero is None else f" The case's time 0 is {zero.isoformat()}.",
        start=start,
        step=case.simulation.step,
    )


def _of_plants(attached: Attached, time: float) -> list[dict[str, tuple[int, Variable]]]:
    """Their inputs that no wire sets, and their outputs."""
    plants = attached.plants
    _, _, origin, *lines = next(row for row in attached.spans if time < row[0])
    given = {}
    for i, key in enumerate(plants.given):
        value = lines[i] + (time - origin) * lines[len(plants.given) + i]
        given[".".join(key)] = i, replace(plants.rows[key], default=value)
    rows = plants.rows.items()
    return [given, {".".join(k): (plants.places[k], x) for k, x in rows if x.role == "output"}]


def _parameters(mesh: Mesh) -> dict[str, tuple[list[tuple[int, str, int, int]], Variable]]:
    """The friction of the pipes and the limits of the stations, each with where it applies."""
    found = {}
    for name, element in mesh.case.elements.items():
        rows = {row.name: row for row in element.component.settings if row.role == "parameter"}
        if isinstance(element.component, Pipe):
            is_fixed = element.values.get("friction") == Friction.fixed
            keys = ["friction_factor" if is_fixed else "roughness", "efficiency"]
            pieces = mesh.wiring.along(name)
        elif isinstance(element.component, Station):
            keys, pieces = [key for key in rows if key.startswith(("max_", "min_"))], [element]
        else:
            continue
        firsts = [mesh.block_of(piece.name) for piece in pieces]
        block = firsts[0][0]
        number = next(k for k, x in enumerate(mesh.blocks) if x is block)
        for key in keys:
            ends = zip(firsts, pieces, strict=True)
            places = [(number, key, i, i + piece.segments) for (_, i), piece in ends]
            default = float(block.parameters[key][firsts[0][1]])
            most = element.values["diameter"] / 2 if key == "roughness" else rows[key].max
            found[f"{name}.{key}"] = places, replace(rows[key], default=default, max=most)
    return found


def matching(patterns: Patterns, known: Iterable[str], what: str, source: str) -> list[str]:
    """The names that a pattern equals or, with * and ?, matches. No patterns mean all."""
    names = list(known)
    if patterns is None:
        return names
    chosen: set[str] = set()
    for pattern in filter(None, [patterns] if isinstance(patterns, str) else patterns):
        found = [pattern] if pattern in names else [x for x in names if fnmatchcase(x, pattern)]
        if not found:
            raise CaseError(f'{source}: no {what} matches "{pattern}"; {suggest(pattern, names)}')
        chosen.update(found)
    return [name for name in names if name in chosen]


def _identifier(name: str) -> str:
    """A name that suits C, Python and any file system."""
    words = re.findall(r"[A-Za-z0-9]+", name)
    joined = "".join(word[0].upper() + word[1:] for word in words)[:40]
    return f"{joined}Network" if joined[:1].isalpha() else f"Network{joined}"
