"""The folders of a sweep's variants. Each is named by its fingerprint, so order does not matter."""

import json
from pathlib import Path

from ...files import naming_file
from .outcome import Outcome

_RECORD = "outcome.json"


def folder_name(fingerprint: str) -> str:
    return f"variants/{fingerprint}"


def keep(folder: Path, outcome: Outcome) -> None:
    """The record is written last, and marks the folder as complete."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _RECORD).unlink(missing_ok=True)
    for name, content in outcome.files.items():
        with naming_file(folder / name):
            (folder / name).write_bytes(content)
    record = {
        "status": outcome.status,
        "message": outcome.message,
        "figures": outcome.figures,
        "sizes": {name: len(content) for name, content in outcome.files.items()},
    }
    with naming_file(folder / _RECORD):
        (folder / _RECORD).write_text(json.dumps(record, indent=1), "utf-8")


def recall(folder: Path) -> Outcome | None:
    """The outcome of an earlier sweep, if its record and its files are whole."""
    try:
        record = json.loads((folder / _RECORD).read_bytes())
        if all((folder / name).stat().st_size == size for name, size in record["sizes"].items()):
            return Outcome(record["status"], record["message"], record["figures"])
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return None
