"""What `optimize` and `calibrate` share: each ends with a new case, which is written and run."""

import logging
from collections.abc import Sequence
from numbers import Integral
from pathlib import Path

from ..case.case import Case
from ..errors import CaseError
from ..formats.casefile import case_text, keep_aside, read_case, write_whole
from ..report.page import Findings
from ..report.run import write_report
from ..simulation import folder as files
from ..simulation.results import Results
from ..simulation.running import run

_log = logging.getLogger("gasfmu")


def check_iterations(case: Case, iterations: object) -> None:
    if not isinstance(iterations, Integral) or int(iterations) < 1:
        raise CaseError(f"{case.source}: iterations is a whole number from 1, not {iterations!r}")


def write_and_run(case: Case, folder: Path | None, comments: Sequence[str]) -> tuple[Case, Results]:
    """With a `folder`, what runs is the file, read back. A file that it replaces is kept."""
    if folder:
        path = folder / files.CASE
        text = case_text(case, path, comments)
        if old := keep_aside(path, text):
            _log.warning("note: the earlier %s is kept as %s", path, old.name)
        write_whole(path, text)
        case = read_case(path)
    results = run(case, folder)
    results._written = [files.CASE, *results._written] if folder else []
    return case, results


def add_to_report(results: Results, folder: Path, findings: Findings) -> None:
    assert results._summary
    write_report(results._summary, folder / files.REPORT, findings)
