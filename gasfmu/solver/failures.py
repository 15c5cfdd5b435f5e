"""The messages with which a run stops."""

from ..errors import PressureCollapse, SimulationError
from ..network.mesh import Mesh
from .engine import StepFailure


def clock(time: float) -> str:
    return f"{time / 3600:.4g} h ({time:.6g} s)"


def explain(mesh: Mesh, failure: StepFailure, time: float | None) -> SimulationError:
    """The error for a step that fails however short it is. No `time` means the steady state."""
    source = mesh.case.source
    if failure.node is None:
        what = "no steady state was found" if time is None else f"the run stops at {clock(time)}"
        return SimulationError(f"{source}: {what}: {failure}; check the sizes and set-points")
    node = mesh.node_names[failure.node]
    when = "at the start, so there is no steady state" if time is None else f"at {clock(time)}"
    return PressureCollapse(
        f'{source}: the pressure at node "{node}" collapses {when}: more is drawn than reaches '
        "it; lower the demand, raise the supply pressure or widen the way there",
        node,
        time or 0.0,
    )
