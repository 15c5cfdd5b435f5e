"""The elements that are no pipes, as ports of the network: their power and their passivity."""

import numpy as np

from ...values.profile import Array
from .point import Point


def device_ports(point: Point) -> dict[str, Array]:
    """A device gives the network the power (pb − pa) q.

    It is passive if, with its present set-points, that exceeds at no pressures what the weight of
    its gas gives.
    """
    mesh = point.mesh
    flow, lift = point.x[mesh.in_state.q], point.x[mesh.b] - point.x[mesh.a]
    lift = np.where(mesh.a == mesh.b, -point.x[mesh.a], lift)  # A leak or a curtailment.
    passive = point.branches.uphill <= 0
    for name, site in mesh.case.storages.items():
        set_point = point.signals[mesh.slots[f"{name}.flow"].place]
        pumps = set_point < 0 or (set_point > 0 and "max_withdrawal" in site.well.values)
        passive[mesh.first_branch[name]] = not pumps
    kinds = [block.component.name for block in mesh.blocks for _ in range(block.count)]
    slots = (mesh.readings.get(f"{name}.power") for name in mesh.branch_names)
    power = np.array([point.readings[slot.place] if slot else 0.0 for slot in slots])
    columns = {
        "kind": np.array(kinds, object),
        "flow": flow,
        "lift": lift,
        "port_power": lift * flow,
        "shaft_power": power,
        "passive": passive,
    }
    return {name: values[point.terms.devices] for name, values in columns.items()}
