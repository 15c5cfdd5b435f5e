"""Where jobs run: on this machine, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

from ...errors import GasFmuError
from .outcome import Outcome
from .processes import Pool

_NODE_POOL = Pool()
"""On a Dask worker, whose threads hand their jobs to processes: these survive each other's crashes
and share no interpreter lock."""


@dataclass(frozen=True)
class Backend:
    submit: Callable[[bytes], Future[Outcome]]
    capacity: Callable[[], int]
    """How many jobs to have submitted at a time."""


@contextmanager
def local(workers: int | None) -> Iterator[Backend]:
    count, pool = workers or _cores(), Pool()
    threads = ThreadPoolExecutor(count)
    try:
        yield Backend(lambda packed: threads.submit(pool.perform, packed), lambda: 2 * count)
    finally:
        pool.abort()
        threads.shutdown(cancel_futures=True)
        pool.release()


@contextmanager
def dask_cluster(address: str, workers: int | None) -> Iterator[Backend]:
    try:
        from distributed import Client
    except ImportError:
        raise GasFmuError('a cluster needs Dask: pip install "/path/to/clone[cluster]"') from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise GasFmuError(f'no Dask scheduler answers at "{address}": {error}') from None

    def connected() -> None:
        if client.status != "running":
            raise GasFmuError(f'the Dask scheduler at "{address}" is gone; run the sweep again')

    def submit(packed: bytes) -> Future[Outcome]:
        connected()
        return executor.submit(_perform_on_node, packed)

    def capacity() -> int:
        connected()
        return workers or 2 * max(sum(client.nthreads().values()), 1)

    with client:
        executor = client.get_executor(pure=False)
        try:
            yield Backend(submit, capacity)
        finally:
            if client.status == "running":
                executor.shutdown(wait=False)
                client.run(_release_node, on_error="ignore")


def _perform_on_node(packed: bytes) -> Outcome:
    return _NODE_POOL.perform(packed)


def _release_node() -> None:
    _NODE_POOL.release()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
