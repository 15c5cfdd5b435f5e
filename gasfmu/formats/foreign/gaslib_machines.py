"""Gives the stations of a GasLib network the machines of the .cs file beside it."""

import re
from pathlib import Path
from typing import Any

from ...case.machines import equip
from ...case.parts import Table
from ...components.driven_compressor import USUAL_EFFICIENCY, Drive
from ...errors import CaseError
from ...tables.machine_files import StationFile
from ...values.fields import Reader, listing
from .base import Conversion


def add_machines(conversion: Conversion, network: Path) -> None:
    """A file or a station that cannot be used is left out with a note."""
    path, notes = _file_beside(network), conversion.notes
    if not (path and conversion.stations):
        return
    try:
        file = StationFile(path)
    except CaseError as problem:
        notes.append(f"The stations get no machines: {problem}.")
        return
    equipped, placeholders = [], []
    for station, entry in conversion.stations.items():
        try:
            keys, remarks = _keys_of(file, station)
            is_placeholder = equip(Reader(path.name), station, dict(keys), {})[1]
        except CaseError as problem:
            notes.append(f"The station {station} gets no machine: {problem}.")
            continue
        if is_placeholder:
            keys["drive_efficiency"] = USUAL_EFFICIENCY[Drive.gas]
            placeholders.append(station)
        entry |= keys
        equipped.append(station)
        notes += remarks
    if equipped:
        notes.append(
            f"The machines of {listing(equipped)} are those of {path.name}. Once such a station "
            "runs, its envelope acts and its drive burns gas. Earlier releases left them out, as "
            "does --no-machines."
        )
    if placeholders:
        notes.append(
            f"The fuel curves of {listing(placeholders)} are placeholders, so a drive_efficiency "
            f"of {USUAL_EFFICIENCY[Drive.gas]} stands in for them."
        )


def _file_beside(network: Path) -> Path | None:
    """That of the same name, or of that name without a version such as -v2."""
    beside = {x.stem: x for x in network.parent.glob("*") if x.suffix.lower() == ".cs"}
    return beside.get(network.stem) or beside.get(re.sub(r"-v\d+$", "", network.stem))


def _keys_of(file: StationFile, station: str) -> tuple[Table, list[str]]:
    """The first of the configurations with the most alike units in one stage, and a note on the
    others. Without any such, it is the first machine alone."""
    if station not in file.stations:
        raise CaseError(f"{file.path.name} does not have it")
    ways = file.configurations(station)

    def data(name: str) -> dict[str, Any]:
        return file.machine(station, name) | {"name": ""}

    def fits(stages: list[list[str]]) -> bool:
        names = stages[0] if len(stages) == 1 else []
        return bool(names) and all(data(name) == data(names[0]) for name in names)

    best = max((x for x in ways if fits(ways[x])), key=lambda x: len(ways[x][0]), default=None)
    names = file.machines(station)[:1] if best is None else ways[best][0]
    keys: Table = {"machine": file.machine(station, names[0] if names else None)}
    keys |= {"units": len(names)} if len(names) > 1 else {}
    others = [
        f"{key} ({' then '.join(' beside '.join(stage) for stage in stages)})"
        for key, stages in ways.items()
        if key != best
    ]
    note = (
        f"The station {station} runs {' beside '.join(names)}. Its other configurations are left "
        f"out: {', '.join(others)}. For one of them, give each stage and each unlike machine a "
        "compressor of its own."
    )
    return keys, [note] * bool(others)
