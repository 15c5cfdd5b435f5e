"""The table of an outage study, with a row for each outage."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...case.case import Case
from ...report.display import Clock, counted, volume_unit
from ...report.summary import WORST_FEW
from ..sweep.outcome import Outcome
from .choice import Outage

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    *("element", "kind", "survival_time", "first_node", "unserved", "unserved_energy", "held_back"),
    *("lowest_pressure", "lowest_node", "violations", "violated", "end_time", "status", "message"),
)


def tabulate(
    outages: Sequence[Outage], outcomes: Sequence[Outcome], folders: Sequence[str] | None
) -> "pd.DataFrame":
    """Those that did not run to the end come first, then the most unserved gas, and among equals
    the shortest survival."""
    import pandas as pd

    rows = [
        {"element": x.name, "kind": x.kind, "status": y.status, "message": y.message, **y.figures}
        for x, y in zip(outages, outcomes, strict=True)
    ]
    table = pd.DataFrame(rows, columns=list(COLUMNS)).astype({"violations": "Int64"})
    if folders is not None:
        table["folder"] = list(folders)
    order = table.assign(ended=table["status"] == "ok", served=-table["unserved"].astype(float))
    order = order.sort_values(["ended", "served", "survival_time"], kind="stable")
    return table.loc[order.index].reset_index(drop=True)


def duration(seconds: float) -> str:
    return Clock.for_span(seconds)(round(seconds, 1))


def headline(case: Case, table: "pd.DataFrame") -> str:
    """The worst outages in words, for the terminal."""
    harmful = table[table["survival_time"].notna()]
    lines = [
        f"{case.name}: a node is curtailed or leaves a bound in {len(harmful):,} of "
        f"{counted(len(table), 'outage')}"
    ]
    for x in harmful.head(WORST_FEW).to_dict("records"):
        lines.append(
            f"  {x['element']}: {x['first_node']} after {duration(x['survival_time'])}, "
            f"{x['unserved']:,.0f} {volume_unit(case)} unserved"
        )
    return "\n".join(lines)
