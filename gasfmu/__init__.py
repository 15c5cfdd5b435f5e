"""Port-Hamiltonian gas network components for co-simulation.

The names in `__all__` are the public interface; every submodule is private.
"""

from ._version import __version__
from .analysis.analysis import Analysis
from .api.analyzing import analyze
from .api.cases import copy_example, list_examples, load, save
from .api.converting import convert
from .api.exporting import export
from .api.packaging import build
from .api.results import Results
from .api.running import run, steady
from .api.simulation import Simulation
from .api.snapshot import Snapshot
from .api.sweeping import sweep
from .api.wrapping import wrap_grid
from .errors import (
    BuildError,
    CaseError,
    GasFmuError,
    PressureCollapse,
    RangeWarning,
    SimulationError,
)
from .network.case import Case
from .network.profile import Profile
from .network.tables.profiles import read_profile

__all__ = [
    "Analysis",
    "BuildError",
    "Case",
    "CaseError",
    "GasFmuError",
    "PressureCollapse",
    "Profile",
    "RangeWarning",
    "Results",
    "Simulation",
    "SimulationError",
    "Snapshot",
    "__version__",
    "analyze",
    "build",
    "convert",
    "copy_example",
    "export",
    "list_examples",
    "load",
    "read_profile",
    "run",
    "save",
    "steady",
    "sweep",
    "wrap_grid",
]
