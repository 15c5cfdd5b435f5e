"""The operating point at which a network is analysed."""

from collections.abc import Mapping

import numpy as np

from ...equations.terms import BranchTerms, NodeTerms, Terms
from ...errors import CaseError
from ...mesh.mesh import Mesh
from ...solver.integrator import python_run
from ...solver.steady import initial_state, steady_state
from ...values.fields import pick
from ...values.profile import Array


class Point:
    """A state `x` of the mesh and its `signals`, with the values of all terms there."""

    def __init__(self, terms: Terms, x: Array, signals: Array) -> None:
        self.terms, self.mesh, self.x, self.signals = terms, terms.mesh, x, signals
        self.labels = labels(self.mesh)
        values = terms.evaluator(*terms.nodes, *terms.branches)(x, signals)
        self.nodes = NodeTerms(*values[: len(terms.nodes)])
        self.branches = BranchTerms(*values[len(terms.nodes) :])
        self.weights = np.r_[self.nodes.capacity * self.nodes.slope, self.branches.weight]
        """What multiplies the derivative of each pressure and flow in its equation."""


def labels(mesh: Mesh) -> list[str]:
    """The name of each entry of a state."""
    return [f"{name}.p" for name in mesh.node_names] + [f"{name}.q" for name in mesh.branch_names]


def operating_point(mesh: Mesh, time: float | None, state: Mapping[str, float] | None) -> Point:
    """The steady state, or else a run's state at `time` with the values in `state` put in.

    What the model freezes is frozen at the steady state, or at the start of that run.
    """
    signals = mesh.signals.at(0.0)
    if time is None and state is None:
        x = steady_state(mesh, signals)
        return Point(Terms(mesh, x), x, signals)
    start = initial_state(mesh, signals)
    x = start.copy()
    if time:
        integrator = python_run(mesh, start)
        integrator.advance(time)
        x, signals = integrator.stage.x, integrator.signals
    places = {label: i for i, label in enumerate(labels(mesh))}
    for label, value in (state or {}).items():
        place = places[label if label in places else pick(label, places, "state")]
        if not np.isfinite(value) or (place < mesh.n and value <= 0):
            raise CaseError(f'state "{label}" is {value}; give a finite flow or a pressure above 0')
        x[place] = value
    signals[mesh.in_signals.pressure][mesh.supplies] = x[mesh.supplies]
    return Point(Terms(mesh, start), x, signals)
