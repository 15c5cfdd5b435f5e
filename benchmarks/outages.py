"""All 45 outages of GasLib-40 against 45 plain days in one process. Needs two idle cores.

Usage: python benchmarks/outages.py GASLIB_FOLDER [ROUNDS]
"""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from networks import seconds

import gasfmu

HOURS = np.arange(25) * 3600.0
WAVE = 1 + 0.15 * np.sin(2 * np.pi * HOURS / 86400)


def gaslib40(folder: Path) -> gasfmu.Case:
    """Four fifths of the nomination, with demands that swing over the day."""
    case = gasfmu.convert(folder / "GasLib-40.net", pressure={"source_1": "65 bar"}, scale=0.8)
    loads = {name: node.demand for name, node in case.nodes.items() if node.demand}
    return case.with_(
        nodes={name: {"demand": gasfmu.Profile(HOURS, x * WAVE)} for name, x in loads.items()}
    )


def main() -> None:
    warnings.simplefilter("ignore", gasfmu.RangeWarning)
    case, rounds = gaslib40(Path(sys.argv[1])), int(sys.argv[2]) if sys.argv[2:] else 3
    count = len(case.elements)

    def study(out: str | None = None) -> None:
        """With the start of the workers."""
        table = gasfmu.outages(case, ["pipes.*", "compressors.*"], out, at="6 h")
        assert table["status"].tolist() == ["ok"] * count, table["message"]

    def days(out: str | None = None) -> None:
        for _ in range(count):
            gasfmu.run(case, out)

    gasfmu.run(case)
    plain, outages = seconds(days, rounds), seconds(study, rounds)
    print(f"{count} plain days: {plain:.1f} s; {count} outages: {outages:.1f} s")
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        written = seconds(lambda: days(one)), seconds(lambda: study(other))
    print(f"with results and reports in a folder: {written[0]:.1f} s and {written[1]:.1f} s")
    if outages > plain or written[1] > written[0]:
        sys.exit("the outages take longer than the plain days")


if __name__ == "__main__":
    main()
