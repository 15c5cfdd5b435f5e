"""Many jobs on their way through the workers, and into a folder from which they can resume."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from numbers import Integral
from pathlib import Path

from ...errors import CaseError, GasFmuError
from ...formats.sources import Location
from ...simulation.progress import progress_bar
from . import backends, store
from .job import Job
from .outcome import Outcome


class Batch:
    """The outcome of each of `count` jobs so far. Jobs that are alike share one run.

    Messages call the whole a `study` and the jobs its `parts`. Raises CaseError.
    """

    def __init__(
        self,
        count: int,
        out: Location | None,
        workers: int | None,
        cluster: str | None,
        study: str = "sweep",
        parts: str = "variants",
    ) -> None:
        if workers is not None and not (isinstance(workers, Integral) and workers >= 1):
            raise CaseError(f"workers is a whole number of at least 1, not {workers!r}")
        self.out = None if out is None else Path(out)
        self._workers, self._cluster, self._study, self._parts = workers, cluster, study, parts
        self.outcomes = [Outcome("pending")] * count
        self.folders = [""] * count
        self.done = 0
        self._waiting: dict[str, list[int]] = {}

    def run(
        self,
        jobs: Iterable[Job | CaseError],
        title: str,
        progress: bool,
        stale: Iterable[str],
        write: Callable[[Path], None],
    ) -> None:
        """Runs the jobs that `out` does not hold. The `stale` files there are removed first, and
        `write(out)` is called at the end, also after an interrupt."""

        def new_jobs(show: Callable[[float], object]) -> Iterator[tuple[str, Job]]:
            for index, job in enumerate(jobs):
                if isinstance(job, CaseError):
                    self._note(index, Outcome("invalid", str(job)), "")
                elif self._enter(index, fingerprint := job.fingerprint()):
                    yield fingerprint, job
                show(self.done)

        if self._cluster is None:
            place = backends.local(self._workers)
        else:
            place = backends.dask_cluster(self._cluster, self._workers)
        with place as backend, progress_bar(title, len(self.outcomes), progress) as show:
            if self.out:
                self.out.mkdir(parents=True, exist_ok=True)
                for name in stale:
                    (self.out / name).unlink(missing_ok=True)
            try:
                for fingerprint, outcome in _completed(backend, new_jobs(show)):
                    self._settle(fingerprint, outcome)
                    show(self.done)
            except (KeyboardInterrupt, GasFmuError, OSError) as error:
                error.add_note(self._kept())
                raise
            finally:
                if self.out:
                    write(self.out)

    def _enter(self, index: int, fingerprint: str) -> bool:
        """Whether the job needs a run of its own."""
        folder = store.folder_name(fingerprint)
        if self.out and (outcome := store.recall(self.out / folder)):
            self._note(index, outcome, folder)
            return False
        self._waiting.setdefault(fingerprint, []).append(index)
        return len(self._waiting[fingerprint]) == 1

    def _settle(self, fingerprint: str, outcome: Outcome) -> None:
        folder = ""
        if self.out and outcome.status in ("ok", "failed"):
            folder = store.folder_name(fingerprint)
            store.keep(self.out / folder, outcome)
        for index in self._waiting.pop(fingerprint):
            self._note(index, replace(outcome, files={}), folder)

    def _kept(self) -> str:
        """What is left of a study that has ended early."""
        if not self.out:
            return f"Kept nothing: only a {self._study} with an `out` folder can be resumed"
        return (
            f"Kept in {self.out}: the results of {sum(map(bool, self.folders)):,} of "
            f"{len(self.folders):,} {self._parts}; run the same {self._study} again to go on "
            "with the rest"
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
