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
    kinds = [block.component.name for block in mesh.blocks for _ in range(block.count)]
    slots = (mesh.readings.get(f"{name}.power") for name in mesh.branch_names)
    power = np.array([point.readings[slot.place] if slot else 0.0 for slot in slots])
    columns = {
        "kind": np.array(kinds, object),
        "flow": flow,
        "lift": lift,
        "port_power": lift * flow,
        "shaft_power": power,
        "passive": point.branches.uphill <= 0,
    }
    return {name: values[point.terms.devices] for name, values in columns.items()}
