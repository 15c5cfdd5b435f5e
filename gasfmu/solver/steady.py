"""Where a run starts: the steady state, or given pressures and flows."""

import numpy as np

from ..mesh.mesh import Mesh
from ..mesh.state import State
from ..mesh.steering import Steering
from ..physics.storage import Model
from ..values.profile import Array
from .findings import Finding
from .problem import Problem


class SteadyState(State):
    findings: tuple[Finding, ...] = ()
    """What a run that starts from it has to warn of."""


def initial_state(mesh: Mesh, time: float = 0.0, steering: Steering | None = None) -> State:
    """The steady state, unless the case gives initial values. Raises SimulationError."""
    if mesh.starts_steady:
        return steady_state(mesh, time, steering)
    signals = (steering or mesh.signals).at(time)
    shares = np.zeros((mesh.counts["gases"], mesh.counts["junctions"] + mesh.counts["pipes"]))
    if mesh.case.gases:
        shares[:, mesh.storages] = feed_shares(mesh, signals)[:, mesh.storages]
    return State(mesh, _given_values(mesh, signals), time, shares)


def steady_state(mesh: Mesh, time: float = 0.0, steering: Steering | None = None) -> State:
    """The state at which the network comes to rest if the signals stay as they are at `time`.

    Raises SimulationError if there is none. c/steady.c has the method.
    """
    # Every model has the same steady state, and the laws of `lumped` lead to it most surely.
    problem = Problem(mesh, Model.lumped, time, steering)
    signals = problem.steering.at(time)
    x = _at_rest(problem) if mesh.starts_steady else _given_values(mesh, signals)
    shares = _supplied_shares(mesh, signals)
    problem.call("steady", x, shares)
    problem.raise_any_failure()
    state = SteadyState(mesh, x, time, shares)
    state.findings = tuple(problem.findings)
    return state


def resting_state(mesh: Mesh, steering: Steering | None = None) -> State:
    """No flow, and each node at the pressure that reaches it from a supply."""
    return State(mesh, _at_rest(Problem(mesh, Model.lumped, 0.0, steering)))


def placings(mesh: Mesh, state: State) -> Array:
    """For each branch, the `Placing` by which it gives an idle part of this steady state its
    pressure."""
    found = np.zeros(mesh.m, np.intc)
    Problem(mesh, Model.lumped, state.time, None).call("placings", state.vector.copy(), found)
    return found


def feed_shares(mesh: Mesh, signals: Array) -> Array:
    """A row for each tracked gas, with its share in what enters at each junction."""
    assert mesh.case.blending
    fractions = signals[mesh.feeds].reshape(mesh.counts["gases"], -1)
    return np.array(mesh.case.blending.shares(list(fractions)))


def _supplied_shares(mesh: Mesh, signals: Array) -> Array:
    """The first guess has the mean gas of the supplies everywhere."""
    shares = np.zeros((mesh.counts["gases"], mesh.counts["junctions"] + mesh.counts["pipes"]))
    if mesh.case.gases and len(mesh.supplies):
        shares += feed_shares(mesh, signals)[:, mesh.supplies].mean(1, keepdims=True)
    return shares


def _at_rest(problem: Problem) -> Array:
    x = np.zeros(problem.mesh.size)
    problem.call("rest", x)
    return x


def _given_values(mesh: Mesh, signals: Array) -> Array:
    """The case's initial values, with p² linear along each pipe."""
    case, (_, held) = mesh.case, mesh.boundary(signals)
    p = np.array([x.initial_pressure or held[i] for i, x in enumerate(mesh.junctions.values())])
    for name, (a, b, share) in mesh.wiring.places.items():
        squares = (p[[mesh.index[a], mesh.index[b]]] + case.gas.offset) ** 2
        p[mesh.index[name]] = np.sqrt(squares @ [1 - share, share]) - case.gas.offset
    inside = np.sqrt(mesh.along_pipes((p + case.gas.offset) ** 2))[len(p) :] - case.gas.offset
    flows = [element.values.get("initial_flow", 0.0) for element in mesh.owners]
    return np.concatenate((p, inside, flows))
