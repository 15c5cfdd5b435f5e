"""Reads a morgen network (.net, a list of edges) with a scenario (.ini)."""

import csv
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from ...case.parts import Table
from ...errors import CaseError
from ...text import read_text
from ...values.fields import listing
from .base import Conversion, quantity
from .morgen_scenario import Scenario, plain_number

SCENARIO_SUFFIX = ".ini"

_EDGE = re.compile(r"""^[ \t"]*[A-Za-z][ "]*([,;\t])[ "]*\d[\d.eE+]*[ "]*\1[ "]*\d""", re.MULTILINE)
_KINDS = {"P": "pipe", "S": "short_pipe", "C": "compressor", "V": "valve"}
_HEIGHT_TOLERANCE = 1e-3


@dataclass
class _Edge:
    kind: str
    a: int
    b: int
    rise: float = 0.0
    settings: Table = field(default_factory=dict)


def recognises(text: str) -> bool:
    return bool(_EDGE.search(text))


def read(path: Path, scenario: Path, thermal: bool = False) -> Conversion:
    """The format has no `thermal` data. Raises CaseError."""
    edges, ini = _edges(path), Scenario(scenario)
    leaving, entering = Counter(e.a for e in edges.values()), Counter(e.b for e in edges.values())
    degrees = leaving + entering
    supplies = [f"n{i}" for i in sorted(leaving) if degrees[i] == 1]
    demands = [f"n{i}" for i in sorted(entering) if degrees[i] == 1]
    notes = [
        "Node 1 is named n1, and so on. Of the nodes with one edge, those that it leaves are "
        f"supplies ({listing(supplies)}) and the others demands ({listing(demands)}), in the "
        "order of their numbers.",
        "Pressures are absolute, and each boundary value holds until the next time in ut.",
        "The gas is methane with the scenario's T0 and Rs, with Papay's compressibility at the "
        "local pressure. Pipes have Hofer's friction and an efficiency of 1.",
    ]
    nodes: dict[str, Table] = {f"n{i}": {} for i in sorted(degrees)}
    for name, pressure in ini.series("up", supplies, "bar").items():
        nodes[name]["pressure"] = pressure
    for name, demand in ini.series("uq", demands, "kg/s").items():
        nodes[name]["demand"] = demand
    for number, height in _heights(edges, notes).items():
        if height:
            nodes[f"n{number}"]["height"] = quantity(height, "m")
    _operate(edges, ini, notes)
    tables: Table = {
        "name": f"{path.stem}-{scenario.stem}",
        "gas": {
            "temperature": quantity(ini.scalar("T0"), "degC"),
            "specific_gas_constant": quantity(ini.scalar("Rs"), "J/(kg K)"),
        },
        "simulation": {"stop": quantity(ini.scalar("tH"), "s")},
        "nodes": nodes,
    }
    for name, edge in edges.items():
        ends = {"from": f"n{edge.a}", "to": f"n{edge.b}"}
        tables.setdefault(f"{edge.kind}s", {})[name] = ends | edge.settings
    return Conversion(tables, notes)


def _edges(path: Path) -> dict[str, _Edge]:
    """The edges by name, such as pipe_1_2, and pipe_1_2_2 for a second one beside it."""
    text = read_text(path)
    separator = first[1] if (first := _EDGE.search(text)) else ","
    edges, seen = {}, Counter[str]()
    for line, row in enumerate(text.split("\n"), 1):
        try:
            cells = next(csv.reader([row.partition("#")[0]], delimiter=separator), [])
            if not any(cells := [cell.strip().strip('"') for cell in cells]):
                continue
            edge = _edge(cells)
        except (ValueError, csv.Error) as problem:
            raise CaseError(f"{path}: line {line}: {problem}") from None
        name = f"{edge.kind}_{edge.a}_{edge.b}"
        seen[name] += 1
        edges[name if seen[name] == 1 else f"{name}_{seen[name]}"] = edge
    return edges


def _edge(cells: list[str]) -> _Edge:
    while not cells[-1]:
        cells.pop()
    if not 3 <= len(cells) <= 7:
        raise ValueError(
            "expected a type, two node numbers, and for a pipe its length, diameter, height "
            "difference and roughness; start a comment with #"
        )
    letter, a, b, *data = cells
    if letter.upper() not in _KINDS:
        known = ", ".join(f"{key} ({kind})" for key, kind in _KINDS.items())
        raise ValueError(f'there is no model for the edge "{letter},{a},{b}"; choose from: {known}')
    edge = _Edge(_KINDS[letter.upper()], _node_number(a), _node_number(b))
    if edge.kind == "pipe":
        if len(data) < 4:
            raise ValueError("a pipe needs its length, diameter, height difference and roughness")
        length, diameter, edge.rise, roughness = map(plain_number, data)
        edge.settings = {
            "length": quantity(length / 1e3, "km"),
            "diameter": quantity(diameter, "m"),
            "roughness": quantity(roughness * 1e3, "mm"),
        }
    elif len(data) > 2 and data[2].lower() not in ("", "nan"):
        edge.rise = plain_number(data[2])
    return edge


def _node_number(cell: str) -> int:
    if not cell[:1].isdecimal() or not (number := plain_number(cell)).is_integer():
        raise ValueError(f'a node is a whole number from 0 up, not "{cell}"')
    return int(number)


def _heights(edges: dict[str, _Edge], notes: list[str]) -> dict[int, float]:
    """Adds up the height differences, from the first node of each connected part."""
    neighbours = defaultdict(list)
    for edge in edges.values():
        neighbours[edge.a].append((edge.b, edge.rise))
        neighbours[edge.b].append((edge.a, -edge.rise))
    heights: dict[int, float] = {}
    for start in sorted(neighbours):
        reached = [] if start in heights else [start]
        heights.setdefault(start, 0.0)
        for node in reached:
            for other, rise in neighbours[node]:
                if other not in heights:
                    heights[other] = round(heights[node] + rise, 9)
                    reached.append(other)
    if any(heights.values()):
        notes.append("The first node lies at 0 m, and each edge rises by its height difference.")
    for name, edge in edges.items():
        if abs((rise := heights[edge.b] - heights[edge.a]) - edge.rise) > _HEIGHT_TOLERANCE:
            notes.append(
                f"The height differences around a loop do not add up to 0, so {name} rises by "
                f"{rise:g} m in place of {edge.rise:g} m."
            )
    return heights


def _operate(edges: dict[str, _Edge], ini: Scenario, notes: list[str]) -> None:
    """Gives the compressors and the valves their settings."""
    if compressors := [name for name, edge in edges.items() if edge.kind == "compressor"]:
        for name, pressure in ini.series("cp", compressors, "bar").items():
            edges[name].settings["outlet_pressure"] = pressure
        notes.append(
            "Compressors hold cp at their outlet, but let no gas back and pass on a higher inlet "
            f"pressure: {listing(compressors)}."
        )
    if valves := [name for name, edge in edges.items() if edge.kind == "valve"]:
        states = ini.series("vs", valves, "") if "vs" in ini else dict.fromkeys(valves, True)
        for name, state in states.items():
            edges[name].settings["open"] = state
        how = "follow vs, where 1 is open" if "vs" in ini else "are open"
        notes.append(f"Valves {how}: {listing(valves)}.")
