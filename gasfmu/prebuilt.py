"""What is compiled when the package is built, so that a run needs neither a compiler nor a cache.

Each product lies in `_built`, in a folder that is named by a digest of its sources. After an edit
that folder is missing, so the product is built again when it is next needed.
"""

import logging
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .cache import PACKAGE, cached_folder, digest, filled_folder, is_whole, source_digest
from .compiler import Target, this_machine

BUILT = PACKAGE / "_built"

_log = logging.getLogger("gasfmu")


class Product(NamedTuple):
    """Some files that `make(folder, target)` builds."""

    name: str
    sources: tuple[str, ...]
    """The files and folders of the package from which it is made."""
    make: Callable[[Path, Target], object]
    special: str = ""
    """What else it depends on. A product with such a text is built into the user's cache."""

    def place(self, target: Target) -> Path:
        """Where it belongs, below `_built`."""
        version = digest(source_digest("compiler.py", *self.sources), self.special)
        return Path(target.name, f"{self.name}-{version}")

    def build(self, root: Path, target: Target) -> Path:
        """Makes it below `root` unless it is there, and removes its older versions."""
        folder = filled_folder(root / self.place(target), lambda draft: self.make(draft, target))
        for older in set(folder.parent.glob(f"{self.name}-{'?' * 16}")) - {folder}:
            shutil.rmtree(older, ignore_errors=True)
        return folder

    def folder(self) -> Path:
        """Its folder for this machine. Raises BuildError if it is missing and cannot be built."""
        target = this_machine()
        place = self.place(target)
        if is_whole(BUILT / place):
            return BUILT / place
        if not self.special:
            _log.info('building "%s", since its sources have changed', self.name)
            try:
                return self.build(BUILT, target)
            except OSError:
                pass  # The installation is read-only.
        return cached_folder("-".join(place.parts), lambda draft: self.make(draft, target))
