"""A sweep of the hydrogen share: the same loads in MW take more flow, and pressures fall."""

from pathlib import Path

import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

import gasfmu

SHARE = "gas.hydrogen_share"
SHARES = (0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3)
HOURS = (0, 4, 12, 20, 24)
LOADS = {"n2": (800, 1200, 400, 1200, 800), "n3": (1600, 2000, 1200, 2000, 1600)}
"""In MW, at those hours."""
BOUND = 47.75
"""The lowest pressure that n3 accepts, in bar."""


def network() -> gasfmu.Case:
    times = [3600 * hour for hour in HOURS]
    loads = {node: {"demand": gasfmu.Profile(times, load, "MW")} for node, load in LOADS.items()}
    return gasfmu.load("triangle").with_({"nodes.n3.min_pressure": f"{BOUND} bar"}, nodes=loads)


def plot(table: pd.DataFrame, out: Path) -> Figure:
    figure = Figure(figsize=(8, 6.5), layout="constrained")
    pressure, flow = figure.subplots(2, sharex=True)
    for share, folder in zip(table[SHARE], table["folder"], strict=True):
        run = gasfmu.Results.read(out / folder)
        colour = colormaps["viridis"](0.9 * share / max(SHARES))
        pressure.plot(run.time / 3600, run["n3.p"] / 1e5, color=colour, label=f"{100 * share:g} %")
        flow.plot(run.time / 3600, run["n1.q"], color=colour)
    pressure.axhline(BOUND, color="#c62828", linestyle="--", linewidth=1, label="bound")
    pressure.set(title="The same energy with more hydrogen", ylabel="Pressure at n3 (bar)")
    flow.set(ylabel="Supply (Nm³/s)", xlabel="Time (h)", xlim=(0, 24), xticks=range(0, 25, 4))
    for axes in (pressure, flow):
        axes.grid(color="#e6eaee")
    figure.legend(title="Hydrogen\nby volume", loc="outside right center", frameon=False)
    return figure


def main(out: Path) -> None:
    table = gasfmu.sweep(network(), {SHARE: SHARES}, out, engine="network", progress=True)
    if problems := table["message"][table["status"] != "ok"].tolist():
        raise gasfmu.SimulationError(problems[0])
    plot(table, out).savefig(out / "hydrogen_sweep.png", dpi=130)
    for _, row in table.iterrows():
        print(
            f"{100 * row[SHARE]:2.0f} % hydrogen: at least {row['lowest_pressure'] / 1e5:.2f} bar "
            f"at {row['lowest_node']}{', below its bound' if row['violations'] else ''}"
        )
    print(f"Wrote {out / 'sweep.csv'} and {out / 'hydrogen_sweep.png'}")


if __name__ == "__main__":
    main(Path("out"))
