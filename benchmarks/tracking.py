"""What tracking costs, and what GERG-2008 does, on a day of morgen's GasLib-134.

Usage: python benchmarks/tracking.py MORGEN_FOLDER

Two gases are the case's own and hydrogen, whose share at every supply swings between 0 and 20 %.
"""

import logging
import sys
from functools import partial
from pathlib import Path

import numpy as np
from networks import seconds

import gasfmu


def main(folder: Path) -> None:
    logging.disable(logging.WARNING)
    one = gasfmu.convert(folder / "GasLib134.net", scenario=folder / "GasLib134/rand.ini")
    times = np.arange(49) * 1800.0
    feed = {"green": gasfmu.Profile(times, 0.1 - 0.1 * np.cos(2 * np.pi * times / 43_200))}
    supplies = {name: {"feed": feed} for name, x in one.nodes.items() if x.pressure is not None}
    cases = {
        "one gas": one,
        "one gas, by GERG-2008": one.with_({"gas.equation_of_state": "gerg"}),
        "two gases": one.with_(gases={"green": "hydrogen"}, nodes=supplies),
    }
    runs = [partial(gasfmu.run, case) for case in cases.values()]
    for run in runs:
        run(stop=60)  # Loads the libraries.
    best = np.min([list(map(seconds, runs)) for _ in range(3)], 0)
    for name, taken in zip(cases, best, strict=True):
        print(f"{name:22} {taken:6.2f} s {taken / best[0]:6.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
