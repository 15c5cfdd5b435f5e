"""Chooses the engine for a case, and sets the case up with it."""

from ..case.case import Case
from ..errors import CaseError
from ..mesh.mesh import Mesh
from ..mesh.resolution import resolved
from ..solver.compiler import has_compiler
from ..solver.devices import Devices
from ..solver.integrator import Integrator, python_run
from ..solver.native import NativeRun
from ..solver.run import NetworkRun
from ..solver.steady import initial_state
from ..values.profile import Array
from ..values.schema import MAX_INSTANCES, MAX_SEGMENTS, Coupling, EngineName, RuntimeName


def choose(case: Case) -> tuple[str, str]:
    """The engine and the runtime. For `auto` they are the fastest that suit the case."""
    engine, runtime = case.simulation.engine, case.simulation.runtime
    if engine == EngineName.auto:
        names_coupling = "coupling" in case.tables.get("simulation", {})
        engine = EngineName.fmu if names_coupling else EngineName.network
    if runtime == RuntimeName.auto:
        runtime = RuntimeName.native if has_compiler() else RuntimeName.python
    return engine.name, runtime.name


def is_explicit(case: Case, engine: str) -> bool:
    return engine == "fmu" and case.simulation.coupling != Coupling.newton


def resolved_for(case: Case, engine: str) -> Case:
    """The case with the model and the segments that a run has. Short segments would make an
    explicit coupling diverge, so it gets none that the case does not ask for."""
    # Each segment that is added takes an instance, and so does its node.
    spare = MAX_INSTANCES - len(case.nodes) + len(case.elements)
    most = spare // 2 if engine == "fmu" else MAX_SEGMENTS
    return resolved(case, most, refine=not is_explicit(case, engine))


def check_fits(mesh: Mesh, engine: str) -> None:
    if engine == "fmu" and mesh.size > MAX_INSTANCES:
        raise CaseError(
            f"{mesh.case.source}: the case takes {mesh.size:,} FMU instances, and the limit "
            f"is {MAX_INSTANCES:,}; use the network engine, or fewer segments"
        )


def launch(case: Case, engine: str, runtime: str = "python") -> NetworkRun:
    """The bare network, without attached FMUs or a recorder."""
    mesh = Mesh(resolved_for(case, engine))
    return run_from(mesh, initial_state(mesh, mesh.signals.at(0.0)), engine, runtime)


def run_from(mesh: Mesh, x: Array, engine: str, runtime: str) -> NetworkRun:
    if engine == "network":
        return NativeRun(mesh, x) if runtime == "native" else python_run(mesh, x)
    if runtime == "native" and not is_explicit(mesh.case, engine):
        from .native_master import NativeMaster

        return NativeMaster(mesh, x)
    from .explicit import ExplicitIntegrator
    from .master import Master

    kind = ExplicitIntegrator if is_explicit(mesh.case, engine) else Integrator
    return kind(Master(mesh, runtime), Devices(mesh, x), x)
