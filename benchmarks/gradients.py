"""What a thousand derivatives cost, in runs.

Usage: python benchmarks/gradients.py
"""

import warnings
from functools import partial

import numpy as np
from networks import mesh, seconds

import gasfmu


def region() -> tuple[gasfmu.Case, dict[str, float], list[str]]:
    """The example with its default settings and its stations that switch. The loads have hourly
    points, and the compressor's set-point has one for each ten minutes."""
    case, hours = gasfmu.load("region"), np.arange(25) * 3600.0
    loads = {
        f"nodes.{name}.demand": gasfmu.Profile(hours, x.demand(hours))
        for name, x in case.nodes.items()
        if isinstance(x.demand, gasfmu.Profile)
    }
    set_point = gasfmu.Profile(np.arange(145) * 600.0, np.full(145, 65e5))
    profiles = loads | {"compressors.station.outlet_pressure": set_point}
    pipes = [f"pipes.*.{key}" for key in ("roughness", "efficiency", "diameter", "length")]
    pipes += ["nodes.*.demand.scale", "regulators.*.outlet_pressure", "defaults.*"]
    return case.with_(profiles), {"works.p": 1.0, "station.power": 1.0}, [*profiles, *pipes]


def triangle() -> tuple[gasfmu.Case, dict[str, float], list[str]]:
    """Three pipes, where setting up counts most. Each of the two loads has 500 points."""
    case, times = gasfmu.load("triangle"), np.linspace(0, 86400, 500)
    loads = {
        f"nodes.{name}.demand": gasfmu.Profile(times, case.nodes[name].demand(times))
        for name in ("n2", "n3")
    }
    return case.with_(loads, simulation={"engine": "network"}), {"n3.p": 1.0}, list(loads)


def main() -> None:
    warnings.simplefilter("ignore", gasfmu.RangeWarning)
    streets = mesh(1000, 1440, changing=False), {"n50.p": 1.0}, ["pipes.*.roughness"]
    cases = {"triangle": triangle(), "region": region(), "1,000 pipes": streets}
    for name, (case, of, wrt) in cases.items():
        run, derive = partial(gasfmu.run, case), partial(gasfmu.gradient, case, of, wrt)
        count = sum(map(np.size, derive().values()))
        once, taken = np.min([(seconds(run), seconds(derive)) for _ in range(3)], 0)
        print(
            f"{name:12} a run {once:5.3f} s, {count:,} derivatives {taken:5.3f} s: "
            f"{taken / once:.1f} runs"
        )


if __name__ == "__main__":
    main()
