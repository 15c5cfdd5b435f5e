"""Folders of built files, which are named by a digest of their sources and checked before use.

The user's cache has what exports build. GASFMU_CACHE moves it, and deleting it is safe.
"""

import hashlib
import json
import os
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from .errors import BuildError

PACKAGE = Path(__file__).parent
_CHECKSUMS = "checksums.json"


def digest(*parts: str | bytes) -> str:
    """A short name for some content."""
    sha = hashlib.sha256()
    for part in parts:
        sha.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return sha.hexdigest()[:16]


@cache
def source_digest(*sources: str) -> str:
    """Changes whenever one of these files or folders of the package does."""
    paths = [PACKAGE / source for source in sources]
    files = [x for path in paths for x in ([path] if path.is_file() else path.rglob("*.*"))]
    # Editors and file managers leave hidden files, such as .DS_Store.
    files = [x for x in files if "__pycache__" not in x.parts and not x.name.startswith(".")]
    # Names sort alike on every platform, which paths do not.
    return digest(*(path.read_bytes() for path in sorted(files, key=Path.as_posix)))


def cached_folder(name: str, fill: Callable[[Path], object]) -> Path:
    """The folder `name` in the user's cache, as `filled_folder` makes it. Raises BuildError."""
    from platformdirs import user_cache_path

    root = Path(os.environ.get("GASFMU_CACHE") or user_cache_path("gasfmu")).resolve()
    try:
        return filled_folder(root / name, fill)
    except OSError as problem:
        raise BuildError(
            f"cannot write the cache {root} ({problem}); set GASFMU_CACHE to a writable folder"
        ) from None


def filled_folder(target: Path, fill: Callable[[Path], object]) -> Path:
    """The folder `target`, which `fill` makes the first time, and again if a file in it is damaged.
    Processes may race for it. Raises OSError."""
    if is_whole(target):
        return target
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            draft = Path(scratch, target.name)
            draft.mkdir()
            fill(draft)
            files = (x for x in draft.rglob("*") if x.is_file())
            sums = {x.relative_to(draft).as_posix(): zlib.crc32(x.read_bytes()) for x in files}
            (draft / _CHECKSUMS).write_text(json.dumps(sums))
            if target.exists() and not is_whole(target):
                with suppress(FileNotFoundError):
                    target.rename(Path(scratch, "damaged"))
            draft.rename(target)
    except OSError:
        if not is_whole(target):
            raise
    return target


def is_whole(folder: Path) -> bool:
    """Loading a library that was cut short would kill the process."""
    try:
        sums = json.loads((folder / _CHECKSUMS).read_bytes())
        return all(zlib.crc32((folder / name).read_bytes()) == x for name, x in sums.items())
    except (OSError, ValueError, AttributeError):
        return False
