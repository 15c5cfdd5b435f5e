"""A sweep on two workers against the same sweep on one. Needs two idle cores."""

import sys
import tempfile

from networks import mesh, seconds

import gasfmu

TARGET = 1.7
VARIANTS, PIPES, STEPS = 14, 1000, 5760
SETTINGS = {"output": "1 h"}


def timed(case: gasfmu.Case, workers: int) -> float:
    """With the start of the workers and the writing of every variant's results."""
    vary = {"gas.hydrogen_share": [i / 100 for i in range(VARIANTS)]}

    def work() -> None:
        with tempfile.TemporaryDirectory() as out:
            table = gasfmu.sweep(case, vary, out, workers=workers, **SETTINGS)
        assert (table["status"] == "ok").all(), table["message"]

    return seconds(work)


def main() -> None:
    case = mesh(PIPES, STEPS, changing=False)
    rounds = [(timed(case, 1), timed(case, 2)) for _ in range(3)]
    one, two = map(min, zip(*rounds, strict=True))
    print("ratio in each round:", ", ".join(f"{a / b:.2f}" for a, b in rounds))
    print(f"{VARIANTS} variants of {PIPES} pipes and {STEPS} steps")
    print(f"1 worker: {one:.1f} s, 2 workers: {two:.1f} s, {one / two:.2f} times as fast")
    if one / two < TARGET:
        sys.exit(f"below the target of {TARGET}")


if __name__ == "__main__":
    main()
