"""The report of one run or steady state."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..cosim.summary import Summary
from ..network.profile import Array
from ..physics.storage import Model
from . import tables
from .attached import attached_sections
from .display import BAR, Clock, bar, counted, flow_unit, number, short, volume_unit
from .network_map import network_map, role
from .page import HtmlTable, Section, write_page
from .plots import MOST_CURVES, many_plot, time_plot

MOST_WARNINGS = 12


def write_report(summary: Summary, path: Path) -> None:
    """Writes one offline HTML file, from however many rows the run reached."""
    warnings = summary.warnings[:MOST_WARNINGS]
    if hidden := len(summary.warnings) - len(warnings):
        warnings.append(f"{hidden} more not shown.")
    sections = [_network(summary)]
    highlights = {}
    if summary.count:
        time = summary.series("time")
        clock = Clock.for_span(time[-1])
        highlights = _highlights(summary, clock)
        sections += [Section("Accuracy", summary.verdict)] if summary.verdict else []
        sections += _bounds(summary, clock)
        sections += attached_sections(summary, time)
        sections.append(_pressures(summary, time, clock))
        sections += [_flows(summary, time), *_compressors(summary, time)]
        if summary.count > 1:
            sections += [_linepack(summary, time), _balance(summary, time), *_energy(summary, time)]
        if violators := _violators(summary):
            worst = list(summary.case.nodes)[violators[0]]
            warnings.append(
                f"Pressure bounds are violated at {counted(len(violators), 'node')}, "
                f'worst at "{worst}".'
            )
    write_page(
        path,
        summary.case.name,
        sections,
        facts=summary.facts,
        highlights=highlights,
        failure=summary.failure,
        warnings=warnings,
    )


def _highlights(summary: Summary, clock: Clock) -> dict[str, tuple[str, str]]:
    names, unit = list(summary.case.nodes), volume_unit(summary.case)
    timed = summary.count > 1

    def extreme(i: int, pressures: Array, times: Array) -> tuple[str, str]:
        when = f", {clock(times[i])}" if timed else ""
        return f"{bar(pressures[i])} bar", f"at {short(names[i])}{when}"

    low, high = int(summary.lowest.argmin()), int(summary.highest.argmax())
    linepack = summary.series("linepack")
    change = f"from {number(linepack[0])} at the start" if timed else ""
    highlights = {
        "Lowest pressure": extreme(low, summary.lowest, summary.lowest_time),
        "Highest pressure": extreme(high, summary.highest, summary.highest_time),
        "Final linepack" if timed else "Linepack": (f"{number(linepack[-1])} {unit}", change),
    }
    if timed and (error := _imbalance(summary.balance())) is not None:
        highlights["Mass balance error"] = (f"{error:.2g}", "of the throughput")
    return highlights


def _network(summary: Summary) -> Section:
    case = summary.case
    kinds = Counter(element.kind for element in case.elements.values())
    parts = [counted(len(case.nodes), "node")]
    parts += [counted(n, kind.replace("_", " ").removesuffix("s")) for kind, n in kinds.items()]
    if length := sum(element.values.get("length", 0) for element in case.elements.values()):
        parts.append(f"{number(length / 1e3)} km in all")
    text = f"{', '.join(parts)}."
    if any(node.x is None or node.y is None for node in case.nodes.values()):
        text += " The layout is schematic; x and y on a node fix its place."
    if not summary.count:
        return Section("Network", f"{text} The run gave no results.", [network_map(case)])
    label = "Lowest pressure (bar)" if summary.count > 1 else "Pressure (bar)"
    figure = network_map(case, summary.lowest / BAR, label, _violators(summary))
    return Section("Network", text, [figure])


def _bounds(summary: Summary, clock: Clock) -> list[Section]:
    total = int(np.isfinite(tables.bounds(summary)).sum())
    if not total:
        return []
    text = "Every pressure bound holds."
    if violated := int(np.isfinite(summary.first_violation).sum()):
        text = f"Violated: {violated} of {counted(total, 'bound')}."
        if summary.count > 1:
            text += " A pressure may recover between its first and last time outside."
    return [Section("Pressure bounds", text, tables=tables.bound_tables(summary, clock))]


def _pressures(summary: Summary, time: Array, clock: Clock) -> Section:
    table = tables.node_table(summary, clock)
    if summary.count == 1:
        return Section("Pressures", tables=[table])
    names = list(summary.case.nodes)
    levels = np.where(np.isnan(summary.first_violation), np.nan, tables.bounds(summary) / BAR)
    violators = _violators(summary)
    limits = {names[i]: [x for x in levels[:, i] if np.isfinite(x)] for i in violators}
    rank = summary.lowest.copy()
    rank[violators[:3]] = np.arange(-3, 0)[: len(violators)]
    values = _series(summary, names, "p") / BAR
    text = ""
    if len(names) > MOST_CURVES:
        worst = " or the worst violation" if violators else ""
        text = f"The curves are the nodes with the lowest pressure{worst}."
    figure = many_plot(time, names, values, rank, "Pressure (bar)", limits)
    return Section("Pressures", text, [figure], [table])


def _flows(summary: Summary, time: Array) -> Section:
    case = summary.case
    supplies = [[name] for name, node in case.nodes.items() if role(case, node) == "supply"]
    elements = [[name, element.a, element.b] for name, element in case.elements.items()]
    text = (
        "A supply's flow is positive into the network, and an element's from its start to its end."
    )
    if summary.count > 1 and max(len(supplies), len(elements)) > MOST_CURVES:
        text += " The curves are the largest flows."
    if summary.count > len(time):
        text += f" Curves come from {len(time)} of the {summary.count} rows."
    figures, listed = [], []
    for title, header, labels in (
        ("Supplies", ["Node"], supplies),
        ("Elements", ["Element", "From", "To"], elements),
    ):
        if not labels:
            continue
        names = [label[0] for label in labels]
        flows = _series(summary, names, "q")
        listed.append(tables.flow_table(summary, f"{title}, largest first", header, labels, flows))
        if summary.count > 1:
            heading = f"Flow of the {title.lower()} ({flow_unit(case)})"
            figures.append(many_plot(time, names, flows, -np.abs(flows).max(1), heading))
    return Section("Flows", text, figures, listed)


def _compressors(summary: Summary, time: Array) -> list[Section]:
    stations = [x for x in summary.case.elements.values() if f"{x.name}.power" in summary.columns]
    if not stations:
        return []
    names = [station.name for station in stations]
    power = _series(summary, names, "power") / 1e3
    if not power.any():
        return [Section("Compressors", "No compressor draws power.")]
    ratio = _series(summary, (x.b for x in stations), "p")
    ratio /= _series(summary, (x.a for x in stations), "p")
    total = power.sum(0)
    text, figures = f"The shaft power is {number(total[0])} kW in all.", []
    if summary.count > 1:
        work = np.diff(time) @ (total[1:] + total[:-1]) / 2 / 3600
        text = (
            f"In the plotted rows the total shaft power peaks at {number(total.max())} kW, "
            f"and adds up to {number(work)} kWh."
        )
        figures.append(many_plot(time, names, power, -power.max(1), "Shaft power (kW)"))
    return [
        Section("Compressors", text, figures, [tables.power_table(summary, names, power, ratio)])
    ]


def _linepack(summary: Summary, time: Array) -> Section:
    linepack, unit = summary.series("linepack"), volume_unit(summary.case)
    least, most = map(number, summary.range("linepack"))
    text = f"The network holds between {least} and {most} {unit}."
    scale, scaled = _scaled(linepack, unit)
    figure = time_plot(time, {"": linepack / scale}, f"Linepack ({scaled})", height=2.4)
    return Section("Linepack", text, [figure])


def _balance(summary: Summary, time: Array) -> Section:
    balance, unit = summary.balance(), volume_unit(summary.case)
    text = "Volumes count from the start. The residual is entered − left − stored."
    if summary.case.simulation.model == Model.lumped:
        text += (
            " The lumped model conserves no exact mass, so a residual is expected;"
            " phs and real do conserve it."
        )
    terms = ("entered", "left", "stored")
    scale, scaled = _scaled(np.array([balance[term] for term in terms]), unit)
    residual = balance["residual"]
    figures = [
        time_plot(time, {term: balance[term] / scale for term in terms}, f"Volume ({scaled})"),
        time_plot(time, {"": residual}, f"Residual ({unit})", height=2.0),
    ]
    header = [f"{term.capitalize()} ({unit})" for term in (*terms, "residual")]
    row = [*(number(balance[term][-1]) for term in terms), f"{residual[-1]:.3g}"]
    return Section("Mass balance", text, figures, [HtmlTable("At the end", header, [row], 0)])


def _energy(summary: Summary, time: Array) -> list[Section]:
    balance = summary.balance()
    if "hamiltonian" not in balance:
        return []
    unit = f"bar·{volume_unit(summary.case)}"
    terms = {k.removeprefix("energy_"): x / BAR for k, x in balance.items() if "energy_" in k}
    header = [f"{term.capitalize()} ({unit})" for term in terms]
    residual = terms.pop("residual")
    row = [*(number(values[-1]) for values in terms.values()), f"{residual[-1]:.3g}"]
    gains = " + ".join(term for term in ("supplied", "devices", "capacity") if term in terms)
    text = (
        f"Energies count from the start. The residual is {gains} − dissipated − gravity − stored. "
        "It is the error of the time steps and, in a co-simulation, of the coupling."
    )
    figures = []
    for title, curves, height in (
        ("Hamiltonian", {"": balance["hamiltonian"] / BAR}, 2.4),
        ("Energy", terms, 3.0),
        ("Residual", {"": residual}, 2.0),
    ):
        scale, scaled = _scaled(np.array(list(curves.values())), unit)
        curves = {name: values / scale for name, values in curves.items()}
        figures.append(time_plot(time, curves, f"{title} ({scaled})", height=height))
    return [Section("Energy balance", text, figures, [HtmlTable("At the end", header, [row], 0)])]


def _imbalance(balance: dict[str, Array]) -> float | None:
    """The largest residual as a share of the throughput, if there is any."""
    throughput = max(balance["entered"][-1], balance["left"][-1])
    return float(np.abs(balance["residual"]).max() / throughput) if throughput > 1e-6 else None


def _violators(summary: Summary) -> list[int]:
    """The nodes that leave a bound, worst first."""
    outside = summary.violators
    margin = np.fmin(*tables.margins(summary))[outside]
    return outside[np.argsort(margin, kind="stable")].tolist()


def _series(summary: Summary, names: Iterable[str], suffix: str) -> Array:
    return np.array([summary.series(f"{name}.{suffix}") for name in names])


def _scaled(values: Array, unit: str) -> tuple[float, str]:
    """A divisor that keeps tick labels short, and the unit that goes with it."""
    return (1e6, f"million {unit}") if np.abs(values).max() >= 1e6 else (1.0, unit)
