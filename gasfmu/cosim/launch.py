"""Sets a case up with the engine that was asked for."""

from ..errors import CaseError
from ..network.case import Case
from ..network.mesh import Mesh
from ..network.schema import MAX_INSTANCES, Coupling
from ..solver.integrator import Integrator
from ..solver.native import NativeEngine, NativeScheme
from ..solver.network import NetworkEngine
from ..solver.sdirk import Scheme
from ..solver.steady import initial_state

ENGINES = ("fmu", "network")


def check_fits(mesh: Mesh, engine: str) -> None:
    if engine == "fmu" and mesh.n + mesh.m > MAX_INSTANCES:
        raise CaseError(
            f"{mesh.case.source}: the case takes {mesh.n + mesh.m:,} FMU instances, and the limit "
            f"is {MAX_INSTANCES:,}; use the network engine, or fewer segments"
        )


def launch(case: Case, engine: str, runtime: str = "python") -> Integrator:
    """The bare network, without attached FMUs or a recorder."""
    mesh = Mesh(case)
    x = initial_state(mesh, mesh.signals.at(0.0))
    return Integrator(scheme_for(mesh, engine, runtime), x)


def scheme_for(mesh: Mesh, engine: str, runtime: str) -> Scheme:
    settings = mesh.case.simulation
    if engine == "network" and runtime == "native":
        return NativeScheme(NativeEngine(mesh, settings.model))
    if engine == "network":
        return Scheme(NetworkEngine(mesh, settings.model))
    from .explicit import ExplicitScheme
    from .master import Master

    if settings.coupling == Coupling.newton:
        return Scheme(Master(mesh, runtime))
    return ExplicitScheme(Master(mesh, runtime), settings.coupling)
