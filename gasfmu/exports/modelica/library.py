"""Finds and copies the Modelica library."""

import shutil
from pathlib import Path

from ...cache import PACKAGE
from ...errors import BuildError

LIBRARY = "GasPHS"


def library_path() -> Path:
    """The library's folder: inside an installed package, or beside that of a checkout."""
    for root in (PACKAGE, PACKAGE.parent):
        if (root / "modelica" / LIBRARY / "package.mo").is_file():
            return root / "modelica" / LIBRARY
    raise BuildError(f"this copy of gasfmu lacks the Modelica library {LIBRARY}; reinstall it")


def copy_library(folder: Path) -> None:
    """Put the library's files into `folder`/GasPHS, and leave all other files alone."""
    source, target = library_path(), folder / LIBRARY
    if target.exists() and target.samefile(source):
        return
    for path in source.rglob("*"):
        if path.is_file():
            copy = target / path.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(
                path, copy
            )  # Without the permissions: an installation can be read-only.
