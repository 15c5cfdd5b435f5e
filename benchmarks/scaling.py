"""How time and memory grow with the number of pipes and with simulated time.

Usage: python benchmarks/scaling.py [fmu|network] [python|native]

Each run has a process of its own, and times are the median of three.
Memory is the most heap in use during the run, beyond that after a three-pipe run, which loads
every library. It is read from glibc, so this needs Linux.
"""

import ctypes
import gc
import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from networks import mesh

from gasfmu.engines.launch import launch
from gasfmu.formats.results import TableWriter

SIZES = {"fmu": (50, 500, 100), "network": (4500, 45_000, 200)}
"""The two numbers of pipes, and the number of steps."""


class MallocInfo(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]


def heap() -> int:
    """Bytes in use, in mapped blocks and in the arena."""
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = MallocInfo
    counts = mallinfo().counts
    return counts[4] + counts[7]


def simulate(pipes: int, steps: int, options: list[str]) -> tuple[float, int]:
    """Seconds, and the largest heap seen."""
    case = mesh(pipes, steps, changing=False)
    begin = time.perf_counter()
    run = launch(case, *options)
    peak = heap()
    with tempfile.TemporaryDirectory() as folder:
        table = TableWriter(Path(folder, "results.csv"), run.columns.names)
        for until in 60.0 * np.arange(10, steps + 1, 10):
            run.advance(until)
            table.add(run.row())
            if until % (6 * steps) == 0:
                gc.collect(1)
                peak = max(peak, heap())
        table.close()
    run.close()
    return time.perf_counter() - begin, peak


def measure(pipes: int, steps: int, options: list[str]) -> tuple[float, float]:
    """Seconds and megabytes."""
    simulate(3, 10, options)
    gc.collect()
    before = heap()
    total, peak = simulate(pipes, steps, options)
    return total, (peak - before) / 1e6


def each_apart(sizes: Sequence[tuple[int, int]], options: list[str], allocator: str) -> list[Any]:
    os.environ["PYTHONMALLOC"] = allocator
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        return [pool.apply(measure, (*size, options)) for size in sizes]


def main() -> None:
    options = sys.argv[1:] or ["network"]
    small, large, steps = SIZES[options[0]]
    found, sizes = [], ((small, steps), (large, steps), (small, 10 * steps))
    times = np.median([each_apart(sizes, options, "default") for _ in range(3)], axis=0)
    heaps = each_apart(sizes, options, "malloc")  # So that glibc sees Python's objects too.
    for size, (total, _), (_, memory) in zip(sizes, times, heaps, strict=True):
        found.append(np.array([total, memory]))
        print(f"{size[0]:5} pipes, {size[1]:6} steps: {total:6.2f} s, {memory:6.1f} MB")
    for label, more in (("pipes", found[1]), ("steps", found[2])):
        print("ten times the {}: time x{:.1f}, memory x{:.2f}".format(label, *more / found[0]))


if __name__ == "__main__":
    main()
