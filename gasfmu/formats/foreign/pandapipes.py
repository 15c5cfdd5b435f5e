"""Reads the networks that pandapipes saves as JSON."""

import json
import math
import re
from collections import defaultdict
from os import PathLike
from pathlib import Path
from statistics import fmean
from typing import Any

from ...errors import CaseError
from ...physics.atmosphere import air_pressure
from ...physics.gas import SERIES_LIMIT
from ...text import read_text
from ...values.fields import listing
from ...values.schema import DEFAULT_SEGMENT_LENGTH, FORMAT
from . import pandapipes_heat as heat
from .base import Conversion
from .pandapipes_fluid import gas_table
from .pandapipes_json import Record, Unreadable, members
from .pandapipes_net import LOADS, WorkingNet, holds_pressure, is_on_pipe
from .pandapipes_pump import pump_curve

_MARK = re.compile(r'"_class"\s*:\s*"pandapipesNet"')
_LOSS_PER_SEGMENT = 100
"""At 15 m/s this loss coefficient takes a tenth of the pressure, which one segment resolves."""
_MOST_LOSS_SEGMENTS = 20
_RISER_LOSS, _RISER_DIAMETER = 1e-3, 0.5
"""A pipe that only carries a height loses next to nothing."""
_HEAT = ("u_w_per_m2k", "alpha_w_per_m2k", "qext_w")

Entry = dict[str, Any]


def recognises(text: str) -> bool:
    return text.lstrip().startswith("{") and bool(_MARK.search(text))


def read(path: str | PathLike[str], thermal: bool = False) -> Conversion:
    """The case in a pandapipes file. Raises CaseError."""
    text = read_text(path)
    try:
        if not recognises(text):
            raise Unreadable("this is not a net saved by pandapipes.to_json")
        return _Converter(members(json.loads(text), "the net"), thermal).convert(Path(path).stem)
    except Unreadable as problem:
        raise CaseError(f"{path}: {problem}") from None
    except (ValueError, RecursionError) as problem:
        raise CaseError(f"{path}: not valid JSON ({problem}); save the net again") from None


class _Converter:
    def __init__(self, net: dict[str, Any], thermal: bool) -> None:
        self.net, self.fluid, self.thermal = net, net.get("fluid"), thermal
        self.working = working = WorkingNet(net)
        self.rows, self.junctions, self._ends = working.rows, working.junctions, working.ends
        self.notes: list[str] = []
        self.remarks = working.remarks
        self.taken: set[str] = set()
        self.names: dict[Any, str] = {}
        """The node of each junction."""
        self.nodes: dict[str, Entry] = {}
        self.elements: dict[str, dict[str, Entry]] = defaultdict(dict)

    def convert(self, name: str) -> Conversion:
        self._add_nodes()
        pressures = self._add_supplies()
        self._add_loads()
        self._add_pipes_and_valves()
        self._add_stations()
        self._add_flow_controls()
        highest = self._highest_pressure(pressures)
        gas = gas_table(self.fluid, self._temperature(), highest, self.notes, self.thermal)
        self._add_pumps(gas)
        self.notes += [
            "Gauge pressures are made absolute with the standard atmosphere at each node's height.",
            "Friction is Colebrook's, and laminar below Re 2000; the file's options do not apply.",
            *(f"{remark}: {listing(names)}." for remark, names in self.remarks.items()),
        ]
        defaults = {"friction": "colebrook"}
        if self.thermal:
            defaults["heat_transfer"] = heat.NO_TRANSFER
            for junction, temperature in heat.feed_temperatures(self.working).items():
                self.nodes[self.names[junction]]["temperature"] = temperature
        head = {"format": FORMAT, "name": name, "gas": gas, "defaults": defaults}
        return Conversion({**head, "nodes": self.nodes, **self.elements}, self.notes)

    def _unique(self, wanted: str) -> str:
        name, count = wanted, 1
        while name in self.taken:
            count += 1
            name = f"{wanted}_{count}"
        self.taken.add(name)
        return name

    def _name(self, row: Record) -> str:
        wanted = row.name or f"{row.table}_{row.index}"
        if wanted in self.taken:
            self.remarks["Renamed by their index, as the name is taken"].append(str(row))
            wanted = f"{wanted}_{row.index}"
        return self._unique(wanted)

    def _add_nodes(self) -> None:
        places = {row.index: row for row in self.rows["junction_geodata"]}
        for row in self.rows["junction"]:
            self.names[row.index] = name = self._name(row)
            node = self.nodes.setdefault(name, {})
            if height := row.number("height_m", 0):
                node["height"] = f"{height:.10g} m"
            if (place := places.get(row.index)) and {"x", "y"} <= place.cells.keys():
                node |= {"x": place.number("x"), "y": place.number("y")}

    def _node_beside(self, node: str, name: str) -> str:
        """A new node at the place of `node`, to put two elements in series."""
        name = self._unique(name)
        self.nodes[name] = {k: x for k, x in self.nodes[node].items() if k in ("height", "x", "y")}
        return name

    def _absolute(self, row: Record, column: str, junction: Record) -> float:
        pressure = 1e5 * row.number(column) + air_pressure(junction.number("height_m", 0))
        if pressure <= 0:
            raise Unreadable(f"{row}: {column} is {row.number(column):g}, which is below a vacuum")
        return pressure

    def _highest_pressure(self, supplied: list[float]) -> float:
        """The most that the supplies and all compressors in series could make."""
        given = supplied or [self._absolute(row, "pn_bar", row) for row in self.rows["junction"]]
        lift = math.prod(x["ratio"] for x in self.elements.get("compressors", {}).values())
        return min(max(given) * lift, max(*given, SERIES_LIMIT))

    def _add_supplies(self) -> list[float]:
        held = defaultdict(list)
        for row in filter(holds_pressure, self.rows["ext_grid"]):
            (end,) = self._ends(row)
            held[self.names[end]].append(self._absolute(row, "p_bar", self.junctions[end]))
        for name, pressures in held.items():
            self.nodes[name]["pressure"] = f"{fmean(pressures) / 1e5:.10g} bar"
            if len(set(pressures)) > 1:
                self.remarks["Held at the mean pressure of their ext_grids"].append(name)
        return [fmean(pressures) for pressures in held.values()]

    def _add_loads(self) -> None:
        flows: dict[tuple[str, str], float] = defaultdict(float)
        for table, key in LOADS.items():
            for row in self.rows[table]:
                name = self.names[self._ends(row)[0]]
                if "pressure" in self.nodes[name]:
                    self.remarks["Left out, as an ext_grid serves them directly"].append(str(row))
                    continue
                flows[name, key] += row.number("mdot_kg_per_s") * row.number("scaling", 1)
                if table == "mass_storage":
                    self.remarks["A constant flow, with no limit on the store"].append(str(row))
        for (name, key), flow in flows.items():
            self.nodes[name][key] = f"{flow:.10g} kg/s"

    def _add_pipes_and_valves(self) -> None:
        pipes = {row.index: self._node_names(row) for row in self.rows["pipe"]}
        for row in self.rows["valve"]:
            name, ends = self._name(row), self._node_names(row)
            if is_on_pipe(row):
                pipe = next(
                    (p for p in self.rows["pipe"] if p.index == row.number("element")), None
                )
                if pipe is None:
                    self.remarks["Left out with their pipes"].append(str(row))
                    continue
                if ends[0] not in self._node_names(pipe):
                    raise Unreadable(f"{row}: its junction is no end of {pipe}")
                side = self._node_names(pipe).index(ends[0])
                ends = [pipes[pipe.index][side], self._node_beside(ends[0], f"{name}_pipe_side")]
                pipes[pipe.index][side] = ends[1]
            entry = self._after_loss(row, name, *ends)
            self.elements["valves"][name] = self._level(name, entry) | {"open": row.flag("opened")}
        for row in self.rows["pipe"]:
            self._add_pipe(row, *pipes[row.index])

    def _node_names(self, row: Record) -> list[str]:
        return [self.names[end] for end in self._ends(row)]

    def _add_pipe(self, row: Record, a: str, b: str) -> None:
        name, length = self._name(row), 1e3 * row.number("length_km")
        entry = self._after_loss(row, name, a, b)
        if self.thermal and length:
            entry |= heat.pipe_heat(self.net, row, _diameter(row))
            if row.cells.get("qext_w"):
                self.remarks["Without their qext_w"].append(name)
        elif any(row.cells.get(column) for column in _HEAT):
            self.remarks["Without their exchange of heat"].append(name)
        if length == 0:
            self.remarks["Short pipes, as they have no length"].append(name)
            self.elements["short_pipes"][name] = self._level(name, entry)
            return
        self.elements["pipes"][name] = entry
        entry["length"] = f"{length:.10g} m"
        entry["diameter"] = f"{1e3 * _diameter(row):.10g} mm"
        entry["roughness"] = f"{row.number('k_mm'):.10g} mm"
        if (sections := int(row.number("sections", 1))) > max(length / DEFAULT_SEGMENT_LENGTH, 1):
            entry["segments"] = sections

    def _after_loss(self, row: Record, name: str, a: str, b: str) -> Entry:
        """The ends of an element, behind a pipe for its loss coefficient where it has one.

        pandapipes adds the coefficient to λL/D, so it acts at the mean density. A resistor
        would take the density upstream.
        """
        if not (loss := row.number("loss_coefficient", 0)):
            return {"from": a, "to": b}
        self.remarks["A loss coefficient becomes a pipe of 1 m in front of"].append(name)
        between, diameter = self._node_beside(a, f"{name}_inlet"), _diameter(row)
        self._add_stub(f"{name}_loss", a, between, loss, diameter)
        return {"from": between, "to": b}

    def _level(self, name: str, entry: Entry, moved: str = "from") -> Entry:
        """The ends of an element. Where they differ in height, the `moved` end is brought to that
        of the other by a pipe, so that the weight acts on the side on which pandapipes has it."""
        stays = entry["to" if moved == "from" else "from"]
        if self.nodes[entry[moved]].get("height") == self.nodes[stays].get("height"):
            return entry
        self.remarks["A pipe of 1 m carries the height across"].append(name)
        between = self._node_beside(stays, f"{name}_level")
        a, b = (entry[moved], between) if moved == "from" else (between, entry[moved])
        self._add_stub(f"{name}_rise", a, b, _RISER_LOSS, _RISER_DIAMETER)
        return entry | {moved: between}

    def _add_stub(self, name: str, a: str, b: str, loss: float, diameter: float) -> None:
        self.elements["pipes"][self._unique(name)] = {
            "from": a,
            "to": b,
            "length": "1 m",
            "diameter": f"{1e3 * diameter:.10g} mm",
            "friction_factor": float(f"{loss * diameter:.10g}"),
            "segments": min(math.ceil(abs(loss) / _LOSS_PER_SEGMENT), _MOST_LOSS_SEGMENTS),
        }

    def _add_stations(self) -> None:
        for row in self.rows["compressor"]:
            name, (a, b) = self._name(row), self._node_names(row)
            self.remarks["Closed to backflow, which pandapipes lets pass"].append(name)
            ratio = row.number("pressure_ratio")
            entry = self._level(name, {"from": a, "to": b}, "to") | {"ratio": ratio}
            self.elements["compressors"][name] = entry | ({"max_ratio": ratio} if ratio > 5 else {})
        for row in self.rows["press_control"]:
            name, (a, b), outlet = self._name(row), self._node_names(row), self._ends(row)[1]
            entry = self.elements["regulators"][name] = self._level(name, {"from": a, "to": b})
            most = row.cells.get("max_mdot_kg_per_s")
            if isinstance(most, int | float) and 0 < most < math.inf:
                self.remarks[
                    "Limited to their max_mdot_kg_per_s, which pandapipes ignores, so the results "
                    "differ where their mode is max_flow"
                ].append(name)
                entry["max_flow"] = f"{most:.10g} kg/s"
            elif most is not None:
                self.remarks["Without their max_mdot_kg_per_s, which is no limit"].append(name)
            if row.number("loss_coefficient", 0):
                self.remarks["Without their loss coefficient, for want of a bore"].append(name)
            if not row.flag("control_active"):
                entry["bypass"] = True
                continue
            if row.number("controlled_junction") != outlet:
                raise Unreadable(
                    f"gasfmu cannot model {row}, which controls a junction other than its outlet"
                )
            self.remarks["Regulators, which raise no pressure and pass no backflow"].append(name)
            pressure = self._absolute(row, "controlled_p_bar", self.junctions[outlet])
            entry["outlet_pressure"] = f"{pressure / 1e5:.10g} bar"

    def _add_pumps(self, fluid: Entry) -> None:
        for row in self.rows["pump"]:
            if "specific_gas_constant" in fluid:
                raise Unreadable(
                    f"gasfmu cannot model {row}, since its pumps need a liquid; replace it by a "
                    "compressor in pandapipes, or take it out of service"
                )
            name, (a, b) = self._name(row), self._node_names(row)
            density = float(fluid["standard_density"].split()[0])
            curve, is_levelled = pump_curve(self.net, row, density)
            self.elements["pumps"][name] = {"from": a, "to": b, "curve": curve, "efficiency": 1}
            self.remarks[
                "Pumps with an efficiency of 1. Unlike in pandapipes they pass no backflow, and "
                "lose pressure at a flow beyond the end of their curve"
            ].append(name)
            if is_levelled:
                self.remarks["Level up to the highest point of their curve"].append(name)

    def _add_flow_controls(self) -> None:
        for row in self.rows["flow_control"]:
            name, ends = self._name(row), self._node_names(row)
            settings: Entry = {"bypass": True}
            if row.flag("control_active"):
                flow = row.number("controlled_mdot_kg_per_s")
                settings = {"max_flow": f"{abs(flow):.10g} kg/s"}
                if flow < 0:
                    self.remarks["Turned round, as their flow is negative"].append(name)
                    ends.reverse()
                self.remarks[
                    "Regulators with a max_flow. Unlike in pandapipes they raise no pressure, so "
                    "they pass less where their mode is not max_flow"
                ].append(name)
            entry = self._level(name, {"from": ends[0], "to": ends[1]})
            self.elements["regulators"][name] = entry | settings

    def _temperature(self) -> float:
        given = [row.number("tfluid_k") for row in self.rows["junction"]]
        mean = fmean(given)
        if mean <= 0:
            raise Unreadable(f"the junctions' tfluid_k is {mean:g}; give it in kelvin")
        if self.thermal:
            self.notes.append(heat.NOTE)
            return mean
        for row in self.rows["ext_grid"]:
            if abs(row.number("t_k", mean) - mean) > 0.5:
                self.remarks["Without their own temperature"].append(str(row))
        self.notes.append(
            f"The temperature is {mean:.5g} K everywhere, the mean of the junctions'; "
            "convert with --thermal to solve for it."
        )
        return mean


def _diameter(row: Record) -> float:
    if "diameter_m" in row.cells and "inner_diameter_mm" not in row.cells:
        return row.number("diameter_m")
    return row.number("inner_diameter_mm") / 1e3
