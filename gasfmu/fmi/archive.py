"""Writes the zip archives that FMUs and SSP files are."""

import zipfile
from collections.abc import Mapping
from pathlib import Path
from textwrap import dedent

from ..cache import PACKAGE
from ..files import replacing
from .description import CAUSALITIES, literal
from .interface import Interface

Files = dict[str, bytes]


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def write_archive(path: Path, files: Mapping[str, bytes]) -> Path:
    """Write an archive that depends on its content alone, and never half of one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path


def documentation(interface: Interface, needs: str) -> Files:
    """The FMU's manual page and licence. `needs` says what its host has to provide."""
    from jinja2 import Template

    page = Template((PACKAGE / "fmi/manual.html").read_text("utf-8"), autoescape=True).render(
        interface=interface,
        paragraphs=[(p.startswith(" "), dedent(p)) for p in interface.manual.split("\n\n")],
        needs=needs,
        causalities=CAUSALITIES,
        literal=literal,
    )
    return {
        "documentation/index.html": page.encode(),
        "documentation/licenses/license.txt": (PACKAGE / "fmi/license.txt").read_bytes(),
    }
