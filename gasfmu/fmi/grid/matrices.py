"""Takes from a solved pandapower network the matrices that `fast` works on."""

import copy
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix, identity, vstack

from . import flow
from .variables import Offer

AGREEMENT = 1e-6
_CHANGING_OPTIONS = ("enforce_q_lims", "enforce_p_lims", "distributed_slack", "tdpf")
_CHANGING_TABLES = ("svc", "tcsc", "ssc", "vsc")
"""With these, pandapower's equations change with the solution."""


def fast_data(net: Any, inputs: Sequence[Offer], outputs: Sequence[Offer]) -> dict[str, Any] | None:
    """Data for JSON, or None if the fast solver is missing or would not give pandapower's results.

    They come from pandapower's private tables, so a trial at other powers has the last word.
    """
    if not _is_plain(net):
        return None
    try:
        data = _data(net, inputs, outputs)
        return data if _agrees(data, net, inputs, outputs) else None
    except (ImportError, LookupError, AttributeError, TypeError, ValueError, flow.NoConvergence):
        return None


def _is_plain(net: Any) -> bool:
    follows_voltage = net.load.filter(like="const_").to_numpy(float).any()
    return not (
        any(net._options.get(option) for option in _CHANGING_OPTIONS)
        or any(table in net and net[table].in_service.any() for table in _CHANGING_TABLES)
        or (follows_voltage and net._options["voltage_depend_loads"])
    )


def _pairs(values: Any) -> list[float]:
    return list(np.array(values, complex).view(float).tolist())


def _entries(matrix: Any) -> dict[str, Any]:
    matrix = coo_matrix(matrix)
    places = {"rows": matrix.row.tolist(), "columns": matrix.col.tolist()}
    return places | {"values": _pairs(matrix.data), "shape": [int(x) for x in matrix.shape]}


def _data(net: Any, inputs: Sequence[Offer], outputs: Sequence[Offer]) -> dict[str, Any]:
    inner = net._ppc["internal"]
    base, voltages = flow.MEGA * float(inner["baseMVA"]), inner["V"]
    buses, shares = [], []
    for (table, index, column), sign in (offer.share for offer in inputs):
        buses.append(net._pd2ppc_lookups["bus"][net[table].bus.at[index]])
        shares.append(sign * (-1 if table == "load" else 1) * (1j if column == "q_mvar" else 1))
    places = np.array(buses, int), np.arange(len(inputs))
    feeds = csr_matrix((np.array(shares, complex) / base, places), (len(voltages), len(inputs)))
    meters, firsts = _meters(net, outputs)
    missing = (voltages * (inner["Ybus"] @ voltages).conj() - inner["Sbus"])[inner["ref"]].real
    return {
        "Y": _entries(inner["Ybus"]),
        "V": _pairs(voltages),
        "feeds": _entries(feeds),
        "idle": _pairs(inner["Sbus"] - feeds @ _starts(inputs)),
        "meters": _entries(meters),
        "firsts": firsts,
        "is_slack": [offer.cell == flow.SLACK for offer in outputs],
        "slack": flow.read(net, flow.SLACK) - base * float(missing.sum()),
        "base": base,
        "tolerance": float(net._options["tolerance_mva"]),
    } | {kind: inner[kind].tolist() for kind in ("ref", "pv", "pq")}


def _starts(inputs: Sequence[Offer]) -> Any:
    return np.array([offer.variable.default for offer in inputs], float)


def _meters(net: Any, outputs: Sequence[Offer]) -> tuple[Any, list[int]]:
    """Rows that turn voltages into phasors, and the first row of each output. An output is the
    largest of its phasors: a bus has its voltage, and a branch the current at each of its ends."""
    from pandapower.pypower.idx_bus import BASE_KV

    inner = net._ppc["internal"]
    live, count = inner["branch_is"], len(inner["V"])
    place, sides = np.cumsum(live) - 1, int(live.sum())
    phasors = vstack([inner["Yf"], inner["Yt"], identity(count)], "csr")
    rows, weights, firsts = list[int](), list[float](), list[int]()
    for offer in outputs:
        table, index, _ = offer.cell
        firsts.append(len(rows))
        rows.append(2 * sides + (net._pd2ppc_lookups["bus"][index] if table == "bus" else 0))
        weights.append(float(table == "bus"))
        for branch, side, rated_ka in _ends(net, table, index):
            if live[branch]:
                kv = inner["bus"][int(inner["branch"][place[branch], side].real), BASE_KV]
                rows.append(side * sides + place[branch])
                weights.append(inner["baseMVA"] / (math.sqrt(3) * kv * rated_ka))
    return phasors[rows].multiply(np.array(weights)[:, None]), firsts


def _ends(net: Any, table: str, index: int) -> list[tuple[int, int, float]]:
    """For each end of an element: its branch, 0 or 1 for that branch's start or end, and its rated
    current in kA. A transformer with three windings is a star of three branches."""
    if table in ("bus", "slack"):
        return []
    row = net[table].loc[index]
    branch = net._pd2ppc_lookups["branch"][table][0] + net[table].index.get_loc(index)
    if table == "line":
        return [(branch, side, row.max_i_ka * row.df * row.parallel) for side in (0, 1)]
    if table == "trafo":
        rating = row.sn_mva * row.df * row.parallel / math.sqrt(3)
        return [(branch, 0, rating / row.vn_hv_kv), (branch, 1, rating / row.vn_lv_kv)]
    currents = (row[f"sn_{x}_mva"] / row[f"vn_{x}_kv"] / math.sqrt(3) for x in ("hv", "mv", "lv"))
    return [(branch + k * len(net[table]), min(k, 1), x) for k, x in enumerate(currents)]


def _agrees(
    data: dict[str, Any], net: Any, inputs: Sequence[Offer], outputs: Sequence[Offer]
) -> bool:
    from .fast import FastFlow

    starts, trial = _starts(inputs), copy.deepcopy(net)
    size = abs(starts).sum() / max(len(starts), 1) or 1e-4 * data["base"]
    watts = starts + 0.02 * np.random.default_rng(0).uniform(-1, 1, len(starts)) * size
    flow.write(trial, [offer.share for offer in inputs], watts)
    flow.solve(trial)
    found = FastFlow(data).solve(watts, [])
    wanted = np.array([flow.read(trial, offer.cell) for offer in outputs])
    scales = np.where(data["is_slack"], data["base"], 1.0) + abs(wanted)
    return found is not None and bool((abs(found[0] - wanted) <= AGREEMENT * scales).all())
