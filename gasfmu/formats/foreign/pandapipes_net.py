"""The part of a pandapipes net that is in service and supplied."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ...values.fields import listing
from .pandapipes_json import Record, Unreadable, tables

LOADS = {"sink": "demand", "mass_storage": "demand", "source": "injection"}
_BRANCHES = ("pipe", "valve", "compressor", "pump", "press_control", "flow_control")
_MODELLED = ("junction", "ext_grid", *LOADS, *_BRANCHES)


class WorkingNet:
    """`rows` has the records of each table that count. Raises Unreadable."""

    def __init__(self, net: dict[str, Any]) -> None:
        self.rows = defaultdict(list, tables(net))
        self.junctions = {row.index: row for row in self.rows["junction"]}
        self.remarks: dict[str, list[str]] = defaultdict(list)
        """Assumptions, each with the elements that it applies to."""
        self._refuse_unmodelled()
        self._keep_in_service()
        if reached := self._reached(lambda _: True):
            self._keep(reached, "Left out, as in pandapipes, for want of a path to an ext_grid")
            self._drop_loads_behind_valves()

    def _refuse_unmodelled(self) -> None:
        refused = []
        for table, rows in self.rows.items():
            if table in _MODELLED or table.endswith("_geodata"):
                continue
            for row in rows:
                if table != "controller" and not any("junction" in str(key) for key in row.cells):
                    self.remarks["Not read, as they join no junction"].append(str(row))
                elif row.flag("in_service"):
                    refused.append(str(row))
                else:
                    self.remarks["Left out as out of service"].append(str(row))
        if refused:
            raise Unreadable(
                f"gasfmu cannot model {listing(refused)}; replace each in pandapipes, or take it "
                "out of service"
            )

    def ends(self, row: Record) -> list[Any]:
        """The junctions that an element touches; a valve on a pipe touches one."""
        if row.table == "junction":
            return [row.index]
        columns = ["from_junction", "to_junction"] if row.table in _BRANCHES else ["junction"]
        if row.table == "valve" and "et" in row.cells:
            if row.cells["et"] not in ("ju", "pi"):
                raise Unreadable(f'{row}: et is {row.cells["et"]!r}; it must be "ju" or "pi"')
            columns = ["junction"] if is_on_pipe(row) else ["junction", "element"]
        ends = [row.number(column) for column in columns]
        for end in ends:
            if end not in self.junctions:
                raise Unreadable(f"{row}: there is no junction {end:g}")
        return ends

    def _keep(self, junctions: set[Any], remark: str) -> None:
        """Leaves out what is out of service or touches any other junction."""
        for table in _MODELLED:
            rows, self.rows[table] = self.rows[table], []
            for row in rows:
                if row.flag("in_service") and junctions.issuperset(self.ends(row)):
                    self.rows[table].append(row)
                else:
                    self.remarks[remark].append(str(row))

    def _keep_in_service(self) -> None:
        working = {index for index, row in self.junctions.items() if row.flag("in_service")}
        if not working:
            raise Unreadable("the net has no junction in service")
        self._keep(working, "Left out as out of service")

    def _reached(self, passes: Callable[[Record], bool]) -> set[Any]:
        """The junctions with a path to an ext_grid, through the branches that gas `passes`."""
        neighbours: dict[Any, list[Any]] = defaultdict(list)
        for row in filter(passes, (row for table in _BRANCHES for row in self.rows[table])):
            ends = self.ends(row)
            for end in ends:
                neighbours[end] += ends
        ahead = [self.ends(row)[0] for row in self.rows["ext_grid"] if holds_pressure(row)]
        reached = set()
        while ahead:
            if (junction := ahead.pop()) not in reached:
                reached.add(junction)
                ahead += neighbours[junction]
        return reached

    def _drop_loads_behind_valves(self) -> None:
        """pandapipes ignores what shut valves cut off. Here only its loads go."""
        shut = [row for row in self.rows["valve"] if not row.flag("opened")]
        barred = {("valve", row.index) for row in shut}
        barred |= {("pipe", row.number("element")) for row in shut if is_on_pipe(row)}
        reached = self._reached(lambda row: (row.table, row.index) not in barred)
        pipes = {row.index: self.ends(row) for row in self.rows["pipe"]}

        def sides(valve: Record) -> list[Any]:
            return pipes.get(valve.number("element"), []) if is_on_pipe(valve) else self.ends(valve)

        causes = listing([str(row) for row in shut if not reached.issuperset(sides(row))])
        remark = f"Left out, as in pandapipes, since they are cut off by the shut {causes}"
        for table in LOADS:
            rows, self.rows[table] = self.rows[table], []
            for row in rows:
                if self.ends(row)[0] in reached:
                    self.rows[table].append(row)
                else:
                    self.remarks[remark].append(str(row))


def is_on_pipe(valve: Record) -> bool:
    return valve.cells.get("et") == "pi"


def holds_pressure(ext_grid: Record) -> bool:
    return ext_grid.cells.get("type") != "t" and "p_bar" in ext_grid.cells
