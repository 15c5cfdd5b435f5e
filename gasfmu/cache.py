"""A folder for what is built on first use. GASFMU_CACHE moves it; deleting it is safe."""

import hashlib
import json
import os
import pickle
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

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
def source_digest() -> str:
    """Changes whenever the code that generates FMUs and libraries does."""
    folders = ("physics", "components", "mesh", "solver", "sensitivity", "fmi", "engines")
    files = sorted(path for folder in folders for path in (PACKAGE / folder).rglob("*.*"))
    return digest(*(path.read_bytes() for path in files if path.suffix != ".pyc"))


def cached_folder(name: str, fill: Callable[[Path], object]) -> Path:
    """The folder `name`, which `fill` makes the first time, and again if a file in it is damaged.
    Processes may race for it."""
    from platformdirs import user_cache_path

    root = Path(os.environ.get("GASFMU_CACHE") or user_cache_path("gasfmu")).resolve()
    target = root / name
    if _is_whole(target):
        return target
    try:
        root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=root) as scratch:
            draft = Path(scratch, name)
            draft.mkdir()
            fill(draft)
            files = (x for x in draft.rglob("*") if x.is_file())
            sums = {x.relative_to(draft).as_posix(): zlib.crc32(x.read_bytes()) for x in files}
            (draft / _CHECKSUMS).write_text(json.dumps(sums))
            if target.exists() and not _is_whole(target):
                with suppress(FileNotFoundError):
                    target.rename(Path(scratch, "damaged"))
            draft.rename(target)
    except OSError as problem:
        if not _is_whole(target):
            raise BuildError(
                f"cannot write the cache {root} ({problem}); set GASFMU_CACHE to a writable folder"
            ) from None
    return target


def cached_value(key: str, derive: Callable[[], Any]) -> Any:
    """What `derive` gives in this release, which is derived anew if the cache cannot be written."""

    def fill(folder: Path) -> None:
        (folder / "value.pickle").write_bytes(pickle.dumps(derive()))

    try:
        folder = cached_folder(f"value-{digest(source_digest(), key)}", fill)
    except BuildError:
        return derive()
    return pickle.loads((folder / "value.pickle").read_bytes())


def _is_whole(folder: Path) -> bool:
    """Loading a library that was cut short would kill the process."""
    try:
        sums = json.loads((folder / _CHECKSUMS).read_bytes())
        return all(zlib.crc32((folder / name).read_bytes()) == x for name, x in sums.items())
    except (OSError, ValueError, AttributeError):
        return False
