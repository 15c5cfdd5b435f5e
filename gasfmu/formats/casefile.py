"""Reads and writes case files."""

import itertools
from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path

from ..case.case import Case, case_from_tables
from ..errors import CaseError
from ..files import replacing
from ..text import read_text
from ..values import schema
from ..values.fields import Reader
from . import toml

_WEIGHTLESS = (
    "Height acts along pipes only.",
    "The first node lies at 0 m, and an edge rises by its height difference.",
)
"""What the releases in which devices had no weight wrote at the head of a case that they converted
from GasLib and from morgen. Such a case keeps its results."""


def _is_weightless(text: str) -> bool:
    head = itertools.takewhile(lambda line: line.startswith("#"), text.splitlines())
    words = " ".join(word for line in head for word in line[1:].split())
    return any(sentence in words for sentence in _WEIGHTLESS)


def read_case(path: str | PathLike[str]) -> Case:
    """The checked case in a TOML file, with the tables that it refers to. Raises CaseError."""
    reader = Reader(str(path))
    text = read_text(path)
    tables = reader.keys("top level", toml.parse(text, reader.source), schema.TABLES)
    if "format" not in tables:
        raise reader.error("format", f"it is missing; start the file with format = {schema.FORMAT}")
    tables.setdefault("name", Path(path).stem)
    if _is_weightless(text) and isinstance(given := tables.setdefault("simulation", {}), dict):
        keys = reader.keys("simulation", given, schema.SIMULATION_KEYS)
        tables["simulation"] = {"device_weight": False} | keys
    fmus = tables.get("fmus")
    for fmu in fmus.values() if isinstance(fmus, dict) else ():
        for key, value in fmu.items() if isinstance(fmu, dict) else ():
            if key.lower() == "path" and isinstance(value, str):
                fmu[key] = Path(path).parent / value.replace("\\", "/")
    return case_from_tables(tables, reader.source, bare_numbers=False, folder=Path(path).parent)


def case_text(case: Case, path: str | PathLike[str], comments: Sequence[str] = ()) -> str:
    """A file for `path` that `read_case` reads as the same case, headed by `comments`.

    Profiles are written out in full, so the file stands alone.
    """
    lines = ["# " + "".join(c if c.isprintable() else " " for c in line) for line in comments]
    lines += [f"format = {schema.FORMAT}", f"name = {toml.inline(case.name)}"]
    tables = case.to_dict()
    for fmu in tables.get("fmus", {}).values():
        with suppress(KeyError, ValueError):  # An FMU below the case file moves with it.
            fmu["path"] = Path(fmu["path"]).relative_to(Path(path).absolute().parent).as_posix()
    sections = [(f"[{name}]", table) for name, table in tables.items() if isinstance(table, dict)]
    for head, table in sections + [("[[connections]]", x) for x in tables.get("connections", ())]:
        lines += ["", head, *(f"{toml.key(key)} = {toml.inline(x)}" for key, x in table.items())]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def write_case(case: Case, path: str | PathLike[str], comments: Sequence[str] = ()) -> None:
    """Write the `case_text`. Raises CaseError."""
    write_whole(path, case_text(case, path, comments))


def keep_aside(path: Path, text: str) -> Path | None:
    """Copies a file that `text` would change to a free name beside it, and returns that."""
    if not path.is_file() or (old := path.read_bytes()) == text.encode():
        return None
    endings = (f".old{number if number > 1 else ''}" for number in itertools.count(1))
    names = (path.with_suffix(ending + path.suffix) for ending in endings)
    copy = next(x for x in names if not x.exists() or (x.is_file() and x.read_bytes() == old))
    with replacing(copy) as draft:
        draft.write_bytes(old)
    return copy


def write_whole(path: str | PathLike[str], text: str) -> None:
    """Leaves either the old file or the whole new one. Raises CaseError."""
    try:
        _replace(Path(path).resolve(), text)
    except (OSError, ValueError) as problem:
        reason = getattr(problem, "strerror", problem)
        raise CaseError(f"{path}: the file cannot be written: {reason}") from None


def _replace(path: Path, text: str) -> None:
    if path.exists() and not path.is_file():
        raise ValueError("it is a folder or a device")
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
