"""The size of the results and the report of a day of GasLib-4197, and how fast that opens.

Usage: python benchmarks/report.py GASLIB_FOLDER [OUT]

It needs Chromium on the PATH. Every load swings by ±20 %, and there is a row for each minute.
"""

import shutil
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

import gasfmu


def swinging_day(folder: Path) -> gasfmu.Case:
    case = gasfmu.convert(
        folder / "GasLib-4197.net",
        scenario=folder / "GasLib-4197-mild_0006.scn",
        pressure={"source_10": 70e5},
        scale=0.5,
    )
    times = np.linspace(0, 86400, 25)
    wave = 1 + 0.2 * np.sin(2 * np.pi * times / 86400)
    loads = {name: x.demand for name, x in case.nodes.items() if x.demand}
    return case.with_(
        nodes={k: {"demand": gasfmu.Profile(times, x * wave)} for k, x in loads.items()}
    )


def main(folder: Path, out: Path) -> None:
    warnings.simplefilter("ignore", gasfmu.RangeWarning)
    case, begin = swinging_day(folder), time.perf_counter()
    gasfmu.run(case, out, format="parquet")
    print(f"the run, with its files: {time.perf_counter() - begin:.0f} s")
    for name in ("results.parquet", "report.html"):
        print(f"{name}: {(out / name).stat().st_size / 1e6:.1f} MB")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for action, work in (
            ("opening", lambda: page.goto((out / "report.html").absolute().as_uri())),
            ("moving the slider", lambda: page.fill("#time", "20")),
        ):
            begin = time.perf_counter()
            work()
            page.evaluate("new Promise(x => requestAnimationFrame(() => setTimeout(x)))")
            print(f"{action}, until it is drawn: {time.perf_counter() - begin:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path([*sys.argv, scratch][2]))
