"""Port-Hamiltonian gas network components for co-simulation.

The names in `__all__` are the public interface; every submodule is private. Each name is imported
when it is first used, so that a command loads only what it needs.
"""

import importlib as _importlib
import typing as _typing

from ._helics_trap import load_cpp_library_first as _load_cpp_library_first
from ._version import __version__
from .errors import (
    BuildError,
    CaseError,
    GasFmuError,
    PressureCollapse,
    RangeWarning,
    SimulationError,
)

if _typing.TYPE_CHECKING:
    from .analysis.analysis import Analysis
    from .api.analyzing import analyze
    from .api.calibrating import Calibration, calibrate
    from .api.cases import copy_example, list_examples, load, save
    from .api.converting import convert
    from .api.differentiating import Gradient, gradient
    from .api.exporting import export
    from .api.federation.federating import federate
    from .api.federation.mosaik import MosaikSimulator
    from .api.optimizing import Schedule, optimize
    from .api.packaging import build
    from .api.results import Results
    from .api.running import run, steady
    from .api.simulation import Simulation
    from .api.snapshot import Snapshot
    from .api.sweeping import sweep
    from .api.wrapping import wrap_grid
    from .network.case import Case
    from .network.profile import Profile
    from .network.tables.profiles import read_profile

_HOMES = {
    "Analysis": ".analysis.analysis",
    "analyze": ".api.analyzing",
    "copy_example": ".api.cases",
    "list_examples": ".api.cases",
    "load": ".api.cases",
    "save": ".api.cases",
    "convert": ".api.converting",
    "Gradient": ".api.differentiating",
    "gradient": ".api.differentiating",
    "Schedule": ".api.optimizing",
    "optimize": ".api.optimizing",
    "Calibration": ".api.calibrating",
    "calibrate": ".api.calibrating",
    "export": ".api.exporting",
    "federate": ".api.federation.federating",
    "MosaikSimulator": ".api.federation.mosaik",
    "build": ".api.packaging",
    "Results": ".api.results",
    "run": ".api.running",
    "steady": ".api.running",
    "Simulation": ".api.simulation",
    "Snapshot": ".api.snapshot",
    "sweep": ".api.sweeping",
    "wrap_grid": ".api.wrapping",
    "Case": ".network.case",
    "Profile": ".network.profile",
    "read_profile": ".network.tables.profiles",
}
__all__ = [
    "Analysis",
    "BuildError",
    "Calibration",
    "Case",
    "CaseError",
    "GasFmuError",
    "Gradient",
    "MosaikSimulator",
    "PressureCollapse",
    "Profile",
    "RangeWarning",
    "Results",
    "Schedule",
    "Simulation",
    "SimulationError",
    "Snapshot",
    "__version__",
    "analyze",
    "build",
    "calibrate",
    "convert",
    "copy_example",
    "export",
    "federate",
    "gradient",
    "list_examples",
    "load",
    "optimize",
    "read_profile",
    "run",
    "save",
    "steady",
    "sweep",
    "wrap_grid",
]

_load_cpp_library_first()


def __getattr__(name: str) -> _typing.Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gasfmu' has no attribute {name!r}")
    found = globals()[name] = getattr(_importlib.import_module(_HOMES[name], __name__), name)
    return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
