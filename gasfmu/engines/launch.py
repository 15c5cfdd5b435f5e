"""Chooses the engine for a case, and sets the case up with it."""

import logging

from ..case.case import Case
from ..compiler import has_python_fmus, this_machine
from ..errors import CaseError
from ..mesh.mesh import Mesh
from ..mesh.resolution import resolved
from ..mesh.state import State
from ..mesh.steering import Steering
from ..solver.run import NetworkRun
from ..solver.steady import initial_state
from ..values.schema import MAX_INSTANCES, MAX_SEGMENTS, Coupling, EngineName, RuntimeName

_log = logging.getLogger("gasfmu")


def engine_of(case: Case) -> str:
    """For `auto` it is the network engine, unless the case names a coupling."""
    if case.simulation.engine != EngineName.auto:
        return case.simulation.engine.name
    return "fmu" if "coupling" in case.tables.get("simulation", {}) else "network"


def choose(case: Case) -> tuple[str, str]:
    """The engine, and the runtime of any FMUs."""
    engine, runtime = engine_of(case), case.simulation.runtime
    if runtime == RuntimeName.auto:
        runtime = RuntimeName.native
    if runtime == RuntimeName.python and not has_python_fmus(machine := this_machine()):
        runtime = RuntimeName.native
        if engine == "fmu" or case.fmus:
            _log.warning("note: native FMUs are used, as pythonfmu has none for %s", machine.name)
    return engine, runtime.name


def is_explicit(case: Case, engine: str) -> bool:
    return engine == "fmu" and case.simulation.coupling != Coupling.newton


def idle_options(case: Case) -> list[str]:
    """A text for each key of [simulation] that has no effect with the case's engine."""
    engine, settings, texts = engine_of(case), case.simulation, []
    if engine == "network" and "coupling" in case.tables.get("simulation", {}):
        texts.append(
            f'the coupling "{settings.coupling.name}" has no effect with the network engine; '
            'drop it, or choose the engine "fmu"'
        )
    if settings.tolerance and is_explicit(case, engine):
        texts.append(
            f'the tolerance has no effect with the coupling "{settings.coupling.name}", whose '
            'steps are fixed; drop it, or choose the coupling "newton"'
        )
    return texts


def resolved_for(case: Case, engine: str) -> Case:
    """The case with the model and the segments that a run has. Short segments would make an
    explicit coupling diverge, so it gets none that the case does not ask for."""
    # Each segment that is added takes an instance, and so does its node.
    spare = MAX_INSTANCES - len(case.nodes) + len(case.elements)
    most = spare // 2 if engine == "fmu" else MAX_SEGMENTS
    return resolved(case, most, refine=not is_explicit(case, engine))


def check_fits(mesh: Mesh, engine: str) -> None:
    """Refuses a case that the engine cannot run."""
    case, wiring = mesh.case, mesh.wiring
    needs = [f'the rule "{name}"' for name in case.rules]
    needs += [f'the curtailment of "{name}"' for name in wiring.curtailments]
    needs += [f'the leak "{name}"' for name in case.leaks]
    if needs and is_explicit(case, engine):
        raise CaseError(
            f"{case.source}: {needs[0]} needs a master that can try a step again, and the coupling "
            f'"{case.simulation.coupling.name}" cannot; choose the coupling "newton"'
        )
    if engine == "fmu" and mesh.size > MAX_INSTANCES:
        raise CaseError(
            f"{mesh.case.source}: the case takes {mesh.size:,} FMU instances, and the limit "
            f"is {MAX_INSTANCES:,}; use the network engine, or fewer segments"
        )


def launch(case: Case, engine: str, runtime: str = "native") -> NetworkRun:
    """The bare network, without attached FMUs or a recorder."""
    mesh = Mesh(resolved_for(case, engine))
    return run_from(mesh, initial_state(mesh), engine, runtime)


def run_from(
    mesh: Mesh, origin: State, engine: str, runtime: str, steering: Steering | None = None
) -> NetworkRun:
    if engine == "network":
        return NetworkRun(mesh, origin, steering)
    from .explicit_run import ExplicitRun
    from .master import MasterRun

    kind = ExplicitRun if is_explicit(mesh.case, engine) else MasterRun
    return kind(mesh, origin, steering, runtime)
