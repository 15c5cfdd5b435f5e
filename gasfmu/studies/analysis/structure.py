"""The port-Hamiltonian matrices of a network, of a pipe and of a pipe's parts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csr_array

from ...components.tap import Tap
from ...values.profile import Array
from .point import Point
from .saving import save_arrays

_NONE = np.zeros(0, int)


@dataclass(frozen=True, eq=False, repr=False)
class PortHamiltonian:
    """dx/dt = (J − R) Q x + G u + E d,   y = Gᵀ Q x,   z = Eᵀ Q x,   H = ½ xᵀ Q x.

    `x`, `u`, `d` and `R` are those of the operating point. `states` names the entries of Q x,
    which are pressures and flows; `inputs` and `disturbances` name those of u and d.
    """

    J: csr_array
    R: csr_array
    Q: csr_array
    G: csr_array
    E: csr_array
    x: Array
    u: Array
    d: Array
    states: tuple[str, ...]
    inputs: tuple[str, ...]
    disturbances: tuple[str, ...]
    _resistance: Callable[[Array, Array], csr_array] = field(compare=False)

    def resistance(self, x: Array, u: Array | None = None) -> csr_array:
        """R(x). Pressures that are inputs count too, and are those of `self.u` by default."""
        return self._resistance(self.Q @ x, self.u if u is None else np.asarray(u))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the matrices, vectors and labels to a .npz or .mat file."""
        save_arrays(path, {k: value for k, value in vars(self).items() if not k.startswith("_")})

    def __repr__(self) -> str:
        return f"<PortHamiltonian: {len(self.states)} states, {len(self.inputs)} inputs>"


class Split(NamedTuple):
    """A π segment as the capacitor at each end, and the inductor and resistor between them."""

    c_a: PortHamiltonian
    rl: PortHamiltonian
    c_b: PortHamiltonian


def network(point: Point) -> PortHamiltonian:
    mesh, terms = point.mesh, point.terms
    fed = mesh.free[mesh.free < len(mesh.case.nodes)]
    injection = mesh.boundary(point.signals)[0][fed]
    feeds = dict(zip(fed.tolist(), injection.tolist(), strict=True))
    capacity = point.weights[mesh.free]
    return _assemble(point, mesh.free, capacity, terms.pipes, feeds, mesh.supplies, terms.devices)


def pipe(point: Point, name: str) -> PortHamiltonian:
    """The chain of a pipe's π segments, cut out of the network and fed at both ends. The flow
    of each leak along it is a further input."""
    mesh = point.mesh
    pieces = mesh.wiring.along(name)
    rows = mesh.first_branch[pieces[0].name] + np.arange(sum(x.segments for x in pieces))
    chain = np.r_[mesh.a[rows], mesh.b[rows[-1]]]
    ends, q = point.branches.capacity[rows], point.x[mesh.in_state.q][rows]
    capacity = (np.r_[ends, 0] + np.r_[0, ends]) * point.nodes.slope[chain]
    holes = np.array([mesh.first_branch[x.hole.name] for x in mesh.wiring.holes.get(name, ())], int)
    feeds = {chain[0]: q[0], chain[-1]: -q[-1]}
    return _assemble(point, chain, capacity, rows, feeds, devices=holes)


def split(point: Point, row: int) -> Split:
    mesh = point.mesh
    ends = np.array([mesh.a[row], mesh.b[row]])
    c_a, c_b = (
        _assemble(point, i, point.branches.capacity[row] * point.nodes.slope[i], _NONE, {i[0]: 0.0})
        for i in ends[:, None]
    )
    return Split(c_a, _assemble(point, _NONE, np.zeros(0), np.array([row]), {}, ends), c_b)


def _assemble(
    point: Point,
    nodes: Array,
    capacity: Array,
    pipes: Array,
    feeds: dict[int, float],
    held: Array = _NONE,
    devices: Array = _NONE,
) -> PortHamiltonian:
    """The system of `nodes` and `pipes`. Its inputs are the injections in `feeds`, the
    pressures of the `held` nodes, and the flows and then the offtakes of the `devices`.

    All its matrices are cut from [[0, −B], [Bᵀ, 0]] and the identity over the whole mesh.
    """
    mesh, terms, n = point.mesh, point.terms, point.mesh.n
    incidence = mesh.incidence()
    whole = sparse.block_array([[None, -incidence], [incidence.T, None]], format="csr")
    identity = sparse.eye_array(n + mesh.m, format="csr")
    taps = [j for j in devices if isinstance(mesh.owners[j].component, Tap)]
    devices = np.setdiff1d(devices, taps).astype(int)
    states, given = np.r_[nodes, n + pipes], np.r_[held, n + devices]
    fed = np.array(list(feeds), int)
    weights = np.r_[capacity, point.branches.weight[pipes]]
    evaluate = terms.evaluator(terms.branches.resistance)
    offtakes = {
        f"{mesh.branch_names[j]}.{offtake.name}": j
        for j in devices
        if (offtake := mesh.owners[j].component.offtake)
    }
    offtakes |= {f"{mesh.branch_names[j]}.q": j for j in taps}
    drawing = np.array(list(offtakes.values()), int)

    def resistance(costate: Array, u: Array) -> csr_array:
        x = point.x.copy()
        x[states], x[given] = costate, u[len(fed) :][: len(given)]
        return _diagonal(np.r_[np.zeros(len(nodes)), evaluate(x, point.signals)[0][pipes]])

    def named(names: Sequence[str], places: Any, suffix: str = "") -> tuple[str, ...]:
        return tuple(names[i] + suffix for i in places)

    u = np.r_[list(feeds.values()), point.x[given], point.branches.offtake[drawing]]
    ports = [identity[:, fed], whole[:, given], -identity[:, mesh.a[drawing]]]
    return PortHamiltonian(
        J=whole[states][:, states],
        R=resistance(point.x[states], u),
        Q=_diagonal(1 / weights),
        G=sparse.hstack(ports, format="csr")[states],
        E=-identity[states][:, n + pipes],
        x=weights * point.x[states],
        u=u,
        d=point.branches.gravity[pipes],
        states=named(point.labels, states),
        inputs=named(mesh.node_names, fed, ".injection")
        + named(mesh.node_names, held, ".pressure")
        + named(mesh.branch_names, devices, ".q")
        + tuple(offtakes),
        disturbances=named(mesh.branch_names, pipes, ".d"),
        _resistance=resistance,
    )


def _diagonal(values: Array) -> csr_array:
    return sparse.diags_array(values, format="csr")
