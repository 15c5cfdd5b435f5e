"""Builds the FMUs of components and networks, as files or unpacked in the cache."""

from pathlib import Path

from ..cache import cached_folder, digest, source_digest
from ..case.case import Case
from ..components import Component
from ..mesh.mesh import Mesh
from ..solver.steady import initial_state, starts_steady
from .archive import Files, write_files
from .equations import Equations
from .flavour import Flavour, this_machine
from .native import component as native
from .native.network import network_files
from .network import Patterns, expose
from .python import package as python
from .python.loader import with_loader


def fmu_files(component: Component, flavour: Flavour) -> Files:
    if flavour.runtime == "native":
        return native.component_files(Equations(component), flavour)
    return with_loader(python.component_files(Equations(component)))


def network_fmu_files(case: Case, flavour: Flavour, inputs: Patterns, outputs: Patterns) -> Files:
    """Raises SimulationError where the case has no state to start from."""
    mesh = Mesh(case)
    exposure = expose(mesh, inputs, outputs, starts_steady(mesh))
    x = initial_state(mesh, mesh.signals.at(0.0))
    if flavour.runtime == "native":
        return network_files(mesh, x, exposure, flavour)
    return with_loader(python.network_files(case, exposure))


def unpacked_fmu(component: Component, runtime: str) -> Path:
    """The folder of the component's FMI 2 FMU, which is built on first use."""

    def fill(folder: Path) -> None:
        if runtime == "native":
            write_files(folder, fmu_files(component, Flavour(runtime)))
        else:  # gasfmu itself needs no loader, and so no compiler.
            write_files(folder, python.component_files(Equations(component)))

    name = digest(source_digest(), repr(component), runtime, this_machine().fmi3)
    return cached_folder(f"{component.name}-{name}", fill)
