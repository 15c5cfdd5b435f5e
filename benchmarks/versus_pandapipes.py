"""A transient day in the network engine beside pandapipes' steady solves at the same steps.

Usage: python benchmarks/versus_pandapipes.py DATA [schutterwald] [gaslib134] [--every N]

DATA holds the folders pandapipes and gaslib. Needs pandapipes and numba. Each of pandapipes'
solves starts afresh, so `--every N` can save time: it solves every Nth step, and scales.
"""

import argparse
import logging
import time
import warnings
from pathlib import Path

import numba  # noqa: F401  Without it pandapipes silently falls back to NumPy.
import numpy as np
import pandapipes as pp
import pandas as pd
from networks import PLAIN, mesh, seconds
from pandapipes.properties.fluids import FluidPropertyLinear, create_constant_fluid
from pandapipes.timeseries import run_timeseries
from pandapower.control import ConstControl
from pandapower.timeseries import DFData, OutputWriter

import gasfmu
from gasfmu.physics.atmosphere import air_pressure
from gasfmu.values.profile import Array

STEP = 60.0
TIMES = np.arange(1441) * STEP
HOURS = TIMES[::60]
SWING = 1 + 0.2 * np.sin(2 * np.pi * HOURS / HOURS[-1])
OPTIONS = {"friction_model": "colebrook", "use_numba": True, "max_iter_colebrook": 100}


def schutterwald(data: Path) -> tuple[gasfmu.Case, pp.pandapipesNet]:
    file = data / "pandapipes/gas_net_schutterwald_1bar.json"
    return gasfmu.convert(file), pp.from_json(str(file))


def gaslib134(data: Path) -> tuple[gasfmu.Case, pp.pandapipesNet]:
    case = gasfmu.convert(
        data / "gaslib/GasLib-134-v2.net",
        scenario=data / "gaslib/GasLib-134-2011-11-01.scn",
        pressure={"node_20": "70 bar"},
        scale=0.5,
    )
    return case, twin(case)


def twin(case: gasfmu.Case) -> pp.pandapipesNet:
    """The same network in pandapipes, with an open valve for each element that is no pipe."""
    gas, top = case.gas, max(node.pressure or 0 for node in case.nodes.values())
    fluid = create_constant_fluid(
        "gas",
        "gas",
        density=101325 / (gas.specific_gas_constant * 273.15),
        viscosity=gas.viscosity,
        heat_capacity=2200,
        molar_mass=8314.46 / gas.specific_gas_constant,
        der_compressibility=(slope := (gas.z(top) - gas.z(top - 1e5))),
    )
    fluid.add_property(
        "compressibility", FluidPropertyLinear(slope, gas.z(top) - slope * top / 1e5)
    )
    net, index = pp.create_empty_network(fluid=fluid), {}
    for name, node in case.nodes.items():
        index[name] = at = pp.create_junction(net, top / 1e5, gas.temperature, node.height)
        if node.pressure:
            gauge = (node.pressure - air_pressure(node.height)) / 1e5
            pp.create_ext_grid(net, at, gauge, gas.temperature)
        if node.demand:
            pp.create_sink(net, at, node.demand * gas.rho_n)
        if node.injection:
            pp.create_source(net, at, node.injection * gas.rho_n)
    for element in case.elements.values():
        a, b, v = index[element.a], index[element.b], element.values
        if element.kind == "pipes":
            sizes = {"inner_diameter_mm": 1e3 * v["diameter"], "k_mm": 1e3 * v["roughness"]}
            pp.create_pipe_from_parameters(net, a, b, v["length"] / 1e3, **sizes)
        else:
            pp.create_valve(net, a, b, "ju", inner_diameter_mm=1000)
    return net


def ours(case: gasfmu.Case) -> tuple[float, Array]:
    """CPU seconds from the loaded network to its pressures at each step, and the pressures."""
    begin = time.process_time()
    loads = {
        name: {"demand": gasfmu.Profile(HOURS, node.demand * SWING)}
        for name, node in case.nodes.items()
        if node.demand
    }
    # As read, a pipe has the segments that its file names, or ones of up to 25 km.
    pipes = {x.name: {"segments": x.segments} for x in case.elements.values() if x.kind == "pipes"}
    settings = {"stop": TIMES[-1], "step": STEP, **PLAIN}
    day = case.with_(nodes=loads, pipes=pipes, simulation=settings)
    results = gasfmu.run(day, engine="network")
    pressures = np.array([results[f"{name}.p"] for name in case.nodes]).T
    return time.process_time() - begin, pressures


def theirs(net: pp.pandapipesNet, times: Array) -> tuple[float, Array]:
    """The same for pandapipes' time series module."""
    begin, steps = time.process_time(), range(len(times))
    loads = np.outer(np.interp(times, HOURS, SWING), net.sink.mdot_kg_per_s)
    source = DFData(pd.DataFrame(loads, columns=net.sink.index))
    sinks = list(net.sink.index)
    ConstControl(net, "sink", "mdot_kg_per_s", sinks, profile_name=sinks, data_source=source)
    writer = OutputWriter(net, steps, output_path=None, log_variables=[("res_junction", "p_bar")])
    run_timeseries(net, steps, verbose=False, **OPTIONS)
    gauge = writer.np_results["res_junction.p_bar"]
    elapsed = time.process_time() - begin
    return elapsed, 1e5 * gauge + [air_pressure(h) for h in net.junction.height_m]


def compare(name: str, case: gasfmu.Case, net: pp.pandapipesNet, every: int) -> None:
    warm_up = seconds(lambda: pp.pipeflow(net, **OPTIONS))
    sampled, steady = theirs(net, TIMES[::every])
    elapsed = sampled * len(TIMES) / len(steady)
    print(f"{name}: {len(case.nodes)} nodes, {len(TIMES) - 1} steps of {STEP:g} s")
    print(f"  pandapipes {elapsed:6.2f} s  from {len(steady)} solves; warm-up {warm_up:.1f} s")
    taken, pressures = ours(case)
    apart = 100 * np.abs(pressures[::every] / steady - 1)
    print(
        f"  gasfmu     {taken:6.2f} s  {elapsed / taken:.1f} times as fast; pressures "
        f"differ by {apart[0].max():.4f} % at the start, {apart.max():.4f} % over the day"
    )
    if not apart[0].max() < 0.5:
        raise SystemExit("the steady states differ, so the times do not compare")


def main() -> None:
    networks = {"schutterwald": schutterwald, "gaslib134": gaslib134}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder that holds pandapipes/ and gaslib/")
    parser.add_argument("networks", nargs="*", help=f"of {', '.join(networks)}; default: both")
    parser.add_argument("--every", type=int, default=1, help="steps between pandapipes' solves")
    arguments = parser.parse_args()
    if unknown := set(arguments.networks) - set(networks):
        parser.error(f"unknown network {min(unknown)}")
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    gasfmu.run(mesh(3, 1))  # Loads the libraries.
    for name in arguments.networks or networks:
        compare(name, *networks[name](arguments.data), max(arguments.every, 1))


if __name__ == "__main__":
    main()
