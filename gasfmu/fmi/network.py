"""What the FMU of a whole network shows to its host."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from ..components.variables import TIME, Variable
from ..errors import CaseError
from ..mesh.mesh import Mesh
from ..solver.columns import Columns
from ..values.fields import suggest
from .interface import Interface

Patterns = str | Sequence[str] | None

MANUAL = """The gas network {name}, with its own implicit solver.

It starts {start}, follows the profiles of its case, and is stable at any communication step. Inside
a step it takes steps of {step:g} s at most. An injection input adds to what the case feeds in at
that node; a load is negative. A set-point input starts at the case's value, and moves the case's
profile by as much as it differs from that."""


@dataclass(frozen=True)
class Exposure:
    """After the time come the inputs and then the outputs."""

    interface: Interface
    slots: list[int]
    """The signal that each input moves."""
    columns: list[int]
    """The result column of each output."""


def expose(mesh: Mesh, inputs: Patterns, outputs: Patterns, steady: bool) -> Exposure:
    case, start = mesh.case, mesh.signals.at(0.0)
    offered = {name: x for name, x in mesh.slots.items() if x.variable.name != "demand"}
    slots = {name: offered[name] for name in matching(inputs, offered, "input", case.source)}
    variables: list[Variable] = [TIME]
    for name, (slot, variable) in slots.items():
        default = 0.0 if variable.name == "injection" else float(start[slot])
        variables.append(replace(variable, name=name, default=default))

    known = {row.name: (i, row) for i, row in enumerate(Columns(mesh).variables) if i}
    shown = matching(outputs, known, "output", case.source)
    if not shown:
        raise CaseError(f"{case.source}: an FMU needs at least one output; name one")
    manual = MANUAL.format(
        name=" ".join(filter(str.isprintable, case.name.split())),
        start="in steady state" if steady else "from the case's initial values",
        step=case.simulation.step,
    )
    interface = Interface(
        _identifier(case.name),
        manual,
        (*variables, *(known[name][1] for name in shown)),
        needs={name: [] for name in shown},
        needs_at_start={},
        structured=False,
        stop=case.simulation.stop,
        step=case.simulation.output or case.simulation.step,
    )
    return Exposure(interface, [x.place for x in slots.values()], [known[x][0] for x in shown])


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
