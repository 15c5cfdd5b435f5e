"""A calibration: noisy meters in `region` give two pipes' roughness, and one meter is off."""

from pathlib import Path

import numpy as np
import pandas as pd

import gasfmu

ROUGHNESS = {"pipes.discharge_south.roughness": 0.05, "pipes.east_works.roughness": 0.08}
"""In mm, as the network really has them. The case assumes 0.02 mm."""
METERED = ("west", "suction", "north", "south", "east", "works")
NOISE, OFFSET = 0.03, 0.25
"""In bar: the noise of every pressure meter, and how much too high the one at north reads."""


def readings() -> pd.DataFrame:
    """A made-up day of the real network, read every 15 minutes. One meter is out for two hours."""
    real = gasfmu.load("region").with_({path: f"{x} mm" for path, x in ROUGHNESS.items()})
    day, random = gasfmu.run(real, output="15 min"), np.random.default_rng(1)
    table = pd.DataFrame({"time [h]": day.time / 3600})
    for node in METERED:
        table[f"{node}.p [bar]"] = random.normal(day[f"{node}.p"] / 1e5, NOISE)
    table["north.p [bar]"] += OFFSET
    table.loc[40:47, "east.p [bar]"] = np.nan
    return table.round(3)


def main(out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    readings().to_csv(meters := out / "meters.csv", index=False)
    found = gasfmu.calibrate("region", meters, ROUGHNESS, out, accuracy={"*.p": f"{NOISE} bar"})
    for path, real in ROUGHNESS.items():
        value, error = 1e3 * found.values[path], 1e3 * found.standard_errors[path]
        print(f"{path}: {value:.4f} ± {error:.4f} mm, and really {real} mm")
    print(f"Meters that do not fit: {', '.join(found.misfits) or 'none'}")
    print(f"Wrote {meters}, {out / 'fit.csv'}, {out / 'case.toml'} and {out / 'report.html'}")


if __name__ == "__main__":
    main(Path("out"))
