"""Worker processes that take one job at a time, so that a crash loses only that job.

They are plain subprocesses. Those of multiprocessing import the caller's script again, which
fails without a `__main__` guard, and its pools break as a whole when one process dies.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress

from .job import perform
from .outcome import Outcome

_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def serve() -> None:
    """The life of a worker: jobs on standard input, outcomes on standard output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What an FMU prints must not land among the replies.
    with suppress(EOFError, BrokenPipeError), replies:
        while True:
            pickle.dump(perform(pickle.load(sys.stdin.buffer)), replies)
            replies.flush()


class Worker:
    def __init__(self) -> None:
        search_path = os.pathsep.join(os.fspath(entry) or os.curdir for entry in sys.path)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | dict.fromkeys(_THREAD_LIMITS, "1") | {"PYTHONPATH": search_path},
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def perform(self, packed: bytes) -> Outcome:
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump(packed, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.stop()
        code = process.returncode
        cause = f"signal {-code}" if code < 0 else f"exit code {code}"
        return Outcome("crashed", f"the worker process died with {cause}")

    def kill(self) -> None:
        self._process.kill()

    def stop(self) -> None:
        """Let the worker clean up and end."""
        try:
            self._process.communicate(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()


class Pool:
    """Lends a worker to each thread that has a job, and starts one when none is idle."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._aborted = False

    def perform(self, packed: bytes) -> Outcome:
        with self._lock:
            if self._aborted:
                return Outcome("pending")
            self._idle = [worker for worker in self._idle if worker.alive]
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
        outcome = worker.perform(packed)
        with self._lock:
            self._busy.remove(worker)
            if worker.alive:
                self._idle.append(worker)
        return outcome

    def abort(self) -> None:
        """End the jobs that are running, and take no more."""
        with self._lock:
            self._aborted = True
            for worker in self._busy:
                worker.kill()

    def release(self) -> None:
        """End the idle workers, all at once because each takes a moment."""
        with self._lock:
            idle, self._idle = self._idle, []
        threads = [threading.Thread(target=worker.stop) for worker in idle]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
