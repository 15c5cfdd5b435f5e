"""A cold day's N-1 study: which failure in the morning peak costs the region most gas."""

from pathlib import Path

import gasfmu

COLD = 1.4
"""The demands of the towns on the cold day, over those of a usual one."""
GATE_PRESSURE = "28 bar"
"""What the city gates are raised to for that day."""
TRANSPORT_DIAMETER = 0.4
"""Pipes of at least this many metres are taken out."""


def network() -> gasfmu.Case:
    """The region without the trip and the closure that its own day has."""
    case = gasfmu.load("region")
    demands = {}
    for name, node in case.nodes.items():
        if isinstance(node.demand, gasfmu.Profile):
            demands[name] = {"demand": gasfmu.Profile(node.demand.times, COLD * node.demand.values)}
    calm = {"compressors.station.running": True, "valves.section_valve.open": True}
    gates = {name: {"outlet_pressure": GATE_PRESSURE} for name in case.tables["regulators"]}
    return case.with_(calm, name="region on a cold day", nodes=demands, regulators=gates)


def main(out: Path) -> None:
    case = network()
    pipes = [
        name
        for name, element in case.elements.items()
        if element.kind == "pipes" and element.values["diameter"] >= TRANSPORT_DIAMETER
    ]
    each = [*pipes, "compressors.*", "regulators.*", "nodes.border"]
    table = gasfmu.outages(case, each, out, at="7 h", progress=True)
    if problems := table["message"][table["status"] != "ok"].tolist():
        raise gasfmu.SimulationError(problems[0])
    hours, energy = table["survival_time"] / 3600, table["unserved_energy"] / 3.6e9
    shown = table[["element", "first_node"]].assign(survival_h=hours, unserved_MWh=energy)
    print(shown.round(2).to_string(index=False, na_rep=""))
    print(f"Wrote {out / 'outages.csv'} and {out / 'report.html'}")


if __name__ == "__main__":
    main(Path("out"))
