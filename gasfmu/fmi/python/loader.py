"""Makes Python FMUs load from any folder.

A host tells an FMU its folder as a URI, in which characters such as ó, ( and @ are escaped.
pythonfmu's binary takes that text for a path, and crashes when it finds no such folder. Only
%20 does it read as a space, also where that is the folder's real name.
"""

import os
import tempfile
import threading
from pathlib import Path

from ..._helics_trap import is_sprung
from ...compiler import Target, compile_library, this_machine
from ...errors import BuildError
from ...prebuilt import Product
from ..archive import Files

_HERE = this_machine()
_BEHIND = "binaries/linux64/pythonfmu.so"
_OPEN_FILES = Path("/proc/self/fd")
_held: dict[Path, int] = {}
"""The descriptors that stand for folders."""
_holding = threading.Lock()


def needs_loader(target: Target) -> bool:
    return target.name == "x86_64-linux"


def _compile(folder: Path, target: Target) -> None:
    from ..native.package import header_flags

    source = Path(__file__).with_name("loader.c")
    compile_library([source], folder / "loader.so", target, [*header_flags(), "-ldl"])


LOADER = Product("loader", ("fmi/python/loader.c",), _compile)


def with_loader(files: Files, target: Target = _HERE) -> Files:
    """The FMU with loader.c in front of its Linux binary, if it is built for Linux."""
    if not needs_loader(target):
        return files
    (binary,) = (name for name in files if name.startswith("binaries/linux64/"))
    with tempfile.TemporaryDirectory() as scratch:
        folder = LOADER.folder() if target == _HERE else LOADER.build(Path(scratch), target)
        return files | {_BEHIND: files[binary], binary: (folder / "loader.so").read_bytes()}


def check_name(folder: Path) -> None:
    """Raises BuildError for a folder that an FMU cannot be loaded from."""
    if os.fsencode(folder).decode(errors="replace") != str(folder):
        raise BuildError(
            f"an FMU cannot run in {str(folder)!a}, whose name is not UTF-8; keep the "
            "installation, GASFMU_CACHE and TMPDIR in other folders"
        )


def _alias(folder: Path) -> Path:
    """Another path to the folder, which holds for as long as that exists."""
    if not _OPEN_FILES.is_dir():
        raise BuildError(
            f"a Python FMU cannot run in {folder}, whose name has %20; keep the installation, "
            "GASFMU_CACHE and TMPDIR in other folders"
        )
    with _holding:
        for gone in [path for path in _held if not path.is_dir()]:
            os.close(_held.pop(gone))
        if folder not in _held:
            _held[folder] = os.open(folder, os.O_RDONLY)
        return _OPEN_FILES / str(_held[folder])


def resource_location(folder: Path) -> bytes:
    """What to tell the FMI 2 FMU that is unpacked in `folder`: a URI, which is left unescaped for
    anybody's FMU that has pythonfmu's bare binary. Raises BuildError where that cannot load."""
    resources = folder.absolute() / "resources"
    is_python = (resources / "slavemodule.txt").is_file()
    if is_python and is_sprung():
        raise BuildError(
            "a Python FMU cannot run in a program that imports helics before gasfmu, since that "
            "breaks the C++ library; put `import gasfmu` first"
        )
    if is_python:
        # A Python FMU may bring a copy of pythonfmu that cannot build FMUs, so ours goes first.
        import pythonfmu  # noqa: F401
    if not is_python or (folder / _BEHIND).is_file():
        return resources.as_uri().encode()
    check_name(resources)
    if "%20" in str(resources):
        resources = _alias(resources)
    return (b"file:///" if os.name == "nt" else b"file://") + os.fsencode(resources)
