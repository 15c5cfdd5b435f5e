"""Reads and writes case files."""

import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path

from ..errors import CaseError
from ..network import schema
from ..network.case import Case
from ..network.fields import Reader
from ..text import read_text
from . import toml


def read_case(path: str | PathLike[str]) -> Case:
    """The checked case in a TOML file, with the tables that it refers to. Raises CaseError."""
    reader = Reader(str(path))
    tables = reader.keys("top level", toml.parse(read_text(path), reader.source), schema.TABLES)
    if "format" not in tables:
        raise reader.error("format", f"it is missing; start the file with format = {schema.FORMAT}")
    tables.setdefault("name", Path(path).stem)
    fmus = tables.get("fmus")
    for fmu in fmus.values() if isinstance(fmus, dict) else ():
        for key, value in fmu.items() if isinstance(fmu, dict) else ():
            if key.lower() == "path" and isinstance(value, str):
                fmu[key] = Path(path).parent / value.replace("\\", "/")
    return Case._from_tables(tables, reader.source, bare_numbers=False, folder=Path(path).parent)


def write_case(case: Case, path: str | PathLike[str], comments: Sequence[str] = ()) -> None:
    """Writes a file that `read_case` reads as the same case, headed by `comments`.

    Profiles are written out in full, so the file stands alone. Raises CaseError.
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
    write_whole(path, "".join(f"{line.rstrip()}\n" for line in lines))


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
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        draft.write_text(text, encoding="utf-8", newline="\n")
        with suppress(OSError):
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
