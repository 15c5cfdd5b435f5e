"""Takes a sweep from its variants to its table."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import CaseError, GasFmuError
from ...formats.results import write_frame
from ...formats.sources import Location, Source, adjusted
from ...simulation.progress import progress_bar
from . import backends, store
from .job import Job, read_fmus
from .outcome import Outcome
from .table import tabulate
from .variants import Vary, changed, list_variants

if TYPE_CHECKING:
    import pandas as pd


def sweep(
    case: Source,
    vary: Vary,
    out: Location | None = None,
    *,
    workers: int | None = None,
    cluster: str | None = None,
    engine: str | None = None,
    runtime: str | None = None,
    progress: bool = False,
    **settings: Any,
) -> "pd.DataFrame":
    """Run variants of a case in parallel, and return a table with a row for each, in SI units.

    `vary` maps dotted paths, as in `Case.with_`, to lists of values, and gives all combinations;
    or it is a list of such changes, one for each variant. The path "scale" multiplies every demand
    and injection. `settings` apply first, as in `run`.
    Variants run in `workers` processes, one for each core by default, or on the Dask cluster whose
    scheduler has the address `cluster`. `out` gets sweep.csv and each variant's results, and
    variants that it already holds are not run again.

    A variant that fails says so in its `status` and `message`. Raises CaseError for a wrong path.
    """
    base = adjusted(case, engine=engine, runtime=runtime, **settings)
    if workers is not None and not (isinstance(workers, Integral) and workers >= 1):
        raise CaseError(f"workers is a whole number of at least 1, not {workers!r}")
    variants = list_variants(base, vary)
    ledger = _Ledger(len(variants), None if out is None else Path(out))

    def jobs(show: Callable[[float], object]) -> Iterator[tuple[str, Job]]:
        for index, changes in enumerate(variants):
            variant = changed(base, changes)
            if isinstance(variant, CaseError):
                ledger.refuse(index, variant)
            else:
                job = Job(variant, read_fmus(variant), keep_rows=out is not None)
                if ledger.enter(index, fingerprint := job.fingerprint()):
                    yield fingerprint, job
            show(ledger.done)

    place = backends.local(workers) if cluster is None else backends.dask_cluster(cluster, workers)
    with place as backend, progress_bar(base.name, len(variants), progress) as show:
        if ledger.out:
            ledger.out.mkdir(parents=True, exist_ok=True)
            (ledger.out / "sweep.csv").unlink(missing_ok=True)
        try:
            for fingerprint, outcome in _completed(backend, jobs(show)):
                ledger.settle(fingerprint, outcome)
                show(ledger.done)
        except (KeyboardInterrupt, GasFmuError, OSError) as error:
            error.add_note(ledger.kept())
            raise
        finally:
            table = tabulate(variants, ledger.outcomes, ledger.folders if ledger.out else None)
            if ledger.out:
                write_frame(table, ledger.out / "sweep.csv")
    return table


class _Ledger:
    """The outcome of each variant so far. Variants that are the same case share one run."""

    def __init__(self, count: int, out: Path | None) -> None:
        self.out = out
        self.outcomes = [Outcome("pending")] * count
        self.folders = [""] * count
        self.done = 0
        self._waiting: dict[str, list[int]] = {}

    def refuse(self, index: int, error: CaseError) -> None:
        self._note(index, Outcome("invalid", str(error)), "")

    def enter(self, index: int, fingerprint: str) -> bool:
        """Whether the variant needs a run of its own."""
        folder = store.folder_name(fingerprint)
        if self.out and (outcome := store.recall(self.out / folder)):
            self._note(index, outcome, folder)
            return False
        self._waiting.setdefault(fingerprint, []).append(index)
        return len(self._waiting[fingerprint]) == 1

    def settle(self, fingerprint: str, outcome: Outcome) -> None:
        folder = ""
        if self.out and outcome.status in ("ok", "failed"):
            folder = store.folder_name(fingerprint)
            store.keep(self.out / folder, outcome)
        for index in self._waiting.pop(fingerprint):
            self._note(index, replace(outcome, files={}), folder)

    def kept(self) -> str:
        """What is left of a sweep that has ended early."""
        if not self.out:
            return "Kept nothing: only a sweep with an `out` folder can be resumed"
        return (
            f"Kept in {self.out}: the results of {sum(map(bool, self.folders)):,} of "
            f"{len(self.folders):,} variants; run the same sweep again to go on with the rest"
        )

    def _note(self, index: int, outcome: Outcome, folder: str) -> None:
        self.outcomes[index], self.folders[index] = outcome, folder
        self.done += 1


def _completed(
    backend: backends.Backend, jobs: Iterable[tuple[str, Job]]
) -> Iterator[tuple[str, Outcome]]:
    """Outcomes as they arrive. Jobs are drawn only as there is room, which bounds the memory."""
    running: dict[Future[Outcome], str] = {}

    def collect() -> Iterator[tuple[str, Outcome]]:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Outcome("crashed", f"{type(error).__name__}: {error}")
            yield running.pop(future), outcome

    for fingerprint, job in jobs:
        running[backend.submit(pickle.dumps(job))] = fingerprint
        while len(running) >= backend.capacity():
            yield from collect()
    while running:
        yield from collect()
