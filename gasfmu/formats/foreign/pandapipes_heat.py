"""The thermal data of a pandapipes net, as keys of a case."""

from collections import defaultdict
from statistics import fmean
from typing import Any

from .base import quantity
from .pandapipes_json import Record, unwrap
from .pandapipes_net import WorkingNet

AMBIENT_TEMPERATURE = 293.15
"""In K: what pandapipes takes where neither a pipe nor the net's options give one."""
NO_TRANSFER = "0 W/(m2 K)"
NOTE = (
    "The energy equation is solved. An ext_grid or a source feeds at the t_k of an ext_grid at its "
    "junction, or else at the junction's tfluid_k. Unlike in pandapipes, what is fed mixes with "
    "what arrives there, and friction, heights, pumps and compressors change the temperature."
)


def feed_temperatures(net: WorkingNet) -> dict[Any, str]:
    """By junction, wherever something can enter."""
    given = defaultdict(list)
    for row in net.rows["ext_grid"]:
        if row.cells.get("type") != "p" and "t_k" in row.cells:
            given[net.ends(row)[0]].append(row.number("t_k"))
    feeding = [*net.rows["ext_grid"], *net.rows["source"]]
    feeding += [
        row
        for row in (*net.rows["sink"], *net.rows["mass_storage"])
        if row.number("mdot_kg_per_s") * row.number("scaling", 1) < 0
    ]
    return {
        end: quantity(fmean(given[end] or [net.junctions[end].number("tfluid_k")]), "K")
        for end in (net.ends(row)[0] for row in feeding)
    }


def pipe_heat(net: dict[str, Any], row: Record, diameter: float) -> dict[str, str]:
    """pandapipes refers the transfer to the outer surface, and a case to the inner one."""
    transfer = row.number("u_w_per_m2k", row.number("alpha_w_per_m2k", 0))
    if not transfer:
        return {}
    options = unwrap(net.get("user_pf_options"))
    ambient = options.get("ambient_temperature") if isinstance(options, dict) else None
    outer = row.number("outer_diameter_mm", 0) / 1e3 or diameter
    return {
        "heat_transfer": quantity(transfer * outer / (diameter or 1), "W/(m2 K)"),
        "ground_temperature": quantity(row.number("text_k", ambient or AMBIENT_TEMPERATURE), "K"),
    }
