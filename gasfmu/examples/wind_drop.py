"""Gas and power, coupled: the wind drops, a compressor loses power, a gas plant derates."""

from pathlib import Path
from typing import Any

import gasfmu

HOUR = 3600.0
PLANTS = ("inland", "coast")
RATING = 120e6
DERATING_PRESSURE = 35e5
DERATING_VOLTAGE = 0.96
DRIVE = {"rating": "1.3 MW", "voltage_derate": DERATING_VOLTAGE, "voltage_stop": 0.88}
PLANT = {
    "rating": RATING,
    "ramp_rate": "1 MW/min",
    "min_load": 0.25,
    "heat_rate_min": 2.5,
    "heat_rate_half": 2.2,
    "heat_rate_full": 2.0,
    "p_derate": DERATING_PRESSURE,
    "p_trip": "25 bar",
}
WIND = [["0 h", "190 MW"], ["1 h", "190 MW"], ["2 h", "20 MW"]]


def power_grid() -> Any:
    """The nine-bus system with one of its towns moved to the end of a long 110 kV line. A wind farm
    there holds up the voltage, on which a compressor station depends."""
    import pandapower
    import pandapower.networks

    net = pandapower.networks.case9()
    net.gen["name"], net.gen["p_mw"] = PLANTS, 0.0
    valley, uplands = (pandapower.create_bus(net, 110, name=x) for x in ("valley", "uplands"))
    pandapower.create_transformer_from_parameters(net, 6, valley, 250, 345, 110, 0.3, 12, 0, 0)
    pandapower.create_line_from_parameters(net, valley, uplands, 55, 0.12, 0.39, 9, 0.6, parallel=2)
    net.load.loc[net.load.bus == 6, "bus"] = uplands
    pandapower.create_sgen(net, uplands, p_mw=190.0, q_mvar=10.0, name="wind")
    pandapower.create_load(net, uplands, p_mw=0.0, name="station")
    return net


def coupled_case(grid: Path) -> gasfmu.Case:
    connections = [
        ("station.power", "drive.shaft_power"),
        ("drive.power", "grid.load.station.p"),
        ("drive.reactive_power", "grid.load.station.q"),
        ("grid.bus.uplands.v", "drive.voltage"),
        ("drive.max_shaft_power", "station.max_power"),
    ]
    fmus: dict[str, dict] = {
        "grid": {"path": str(grid), "inputs": {"sgen.wind.p": WIND}},
        "drive": {"component": "CompressorDrive", "parameters": DRIVE},
    }
    for name in PLANTS:
        fmus[name] = {"component": "GasPlant", "parameters": PLANT, "inputs": {"power_set": 40e6}}
        connections += [
            (f"{name}_tap.p", f"{name}.p"),
            (f"{name}.fuel", f"{name}_tap.demand"),
            (f"{name}.power", f"grid.gen.{name}.p"),
        ]
    return gasfmu.Case(
        name="wind_drop",
        simulation={"stop": "10 h", "step": "5 min"},
        defaults={"roughness": "0.012 mm"},
        nodes={
            "entry": {"pressure": "40 bar"},
            "outlet": {},
            "inland_tap": {"demand": "18 Nm3/s"},
            "coast_tap": {},
        },
        compressors={"station": {"from": "entry", "to": "outlet", "ratio": 1.44}},
        pipes={
            "trunk": {"from": "outlet", "to": "inland_tap", "length": "120 km", "diameter": 0.4},
            "spur": {"from": "inland_tap", "to": "coast_tap", "length": "180 km", "diameter": 0.25},
        },
        fmus=fmus,
        connections=[{"from": source, "to": target} for source, target in connections],
    )


def simulate(case: gasfmu.Case, out: Path | None = None) -> gasfmu.Results:
    """Every quarter of an hour, the plants are asked to bring the slack back to its schedule."""
    with gasfmu.Simulation(case, out=out, engine="network") as sim:
        schedule = sim["grid.slack.p"]

        def dispatch(sim: gasfmu.Simulation) -> None:
            wanted = sum(sim[f"{name}.power"] for name in PLANTS) + sim["grid.slack.p"] - schedule
            for name in PLANTS:
                sim[f"{name}.power_set"] = min(wanted / len(PLANTS), RATING)

        sim.every(HOUR / 4, dispatch)
        sim.run()
        return sim.results()


def wrap(out: Path) -> Path:
    return gasfmu.wrap_grid(
        power_grid(),
        out / "grid.fmu",
        inputs=["gen.*.p", "sgen.wind.p", "load.station.*"],
        outputs=["slack.p", "bus.6.v", "bus.uplands.v", "line.*.loading"],
    )


def main(out: Path) -> None:
    run = simulate(coupled_case(wrap(out)), out)
    pressure, slack = run["coast_tap.p"], run["grid.slack.p"] / 1e6
    onset = (pressure < DERATING_PRESSURE).argmax()
    limited = (run["station.power"] > 0.999 * run["drive.max_shaft_power"]).argmax()
    print(
        f"The wind drops between 1 h and 2 h, and the voltage with it. After "
        f"{run.time[limited] / HOUR:.1f} h that limits the compressor's drive.\n"
        f"After {run.time[onset] / HOUR:.1f} h the pressure "
        f"at the coast is below {DERATING_PRESSURE / 1e5:g} bar, and the plant derates.\n"
        f"It ends at {run['coast.power'][-1] / 1e6:.1f} of {RATING / 1e6:g} MW, and the slack "
        f"rises from {slack[onset - 1]:.1f} to {slack[-1]:.1f} MW.\n"
        f"Wrote {out / 'results.csv'} and {out / 'report.html'}"
    )


if __name__ == "__main__":
    main(Path("out"))
