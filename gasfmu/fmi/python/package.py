"""Packages an FMU with pythonfmu."""

import json
import sys
import tempfile
import zipfile
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from string import Template

from ...cache import PACKAGE, digest
from ...compiler import has_python_fmus, this_machine
from ...errors import BuildError
from ...physics.gas import Gas
from ...solver.compiled_laws import LAWS
from ...solver.problem import SOLVER
from ..archive import Files, documentation, write_files
from ..description import describe
from ..equations import Equations
from ..flavour import Flavour
from ..interface import Interface, component_interface
from ..network import Exposure, Whole
from .source import equations_module, variable_table

_HERE = Path(__file__).parent
_DEPENDENCIES = """This FMU needs:

{needs}

resources/requirements.txt lists the packages for pip. The Python library has to be loaded in the
host's process. On Linux, start a host that is no Python program with libpython in LD_PRELOAD.
"""
_PLATFORM = """
It carries a solver that is compiled for {}, and runs only there.
"""
_THIRD_PARTY = """
The binaries and resources/pythonfmu are from PythonFMU, https://github.com/NTNU-IHB/PythonFMU.
pythonfmu.txt in this folder has its licence. The binaries contain CPPFMU,
https://github.com/viproma/cppfmu, which is under the Mozilla Public License 2.0.
"""


def _modules(*paths: Path) -> Files:
    """These modules of gasfmu at their places, in packages that import nothing by themselves."""
    modules = {path.relative_to(PACKAGE).as_posix(): path.read_bytes() for path in paths}
    return {f"{x}__init__.py": b"" for x in ("", "solver/", "fmi/", "fmi/python/")} | modules


def component_files(equations: Equations) -> Files:
    own = (_HERE / name for name in ("slave.py", "component.py", "stepping.py"))
    modules = _modules(PACKAGE / "solver/scheme.py", *own)
    modules["equations.py"] = equations_module(equations).encode()
    interface = component_interface(equations)
    return python_files(interface, modules, "equations", "fmi.python.slave", [])


def network_files(whole: Whole, exposure: Exposure) -> Files:
    """The FMU carries its own copy of the solver, compiled for this platform, so it does not need
    gasfmu. Raises BuildError where such an FMU could not run."""
    if not has_python_fmus(machine := this_machine()):
        raise BuildError(
            "the Python FMU of a network runs only on the platform that exports it, and pythonfmu "
            f"has no binary for {machine.name}; choose the native runtime"
        )
    folders = ("physics", "components", "values", "tables", "case", "mesh", "solver")
    paths = [x for name in folders for x in sorted((PACKAGE / name).rglob("*.*"))]
    paths = [x for x in paths if "__pycache__" not in x.parts]
    paths += [PACKAGE / f"{x}.py" for x in ("cache", "compiler", "errors", "prebuilt", "text")]
    paths += [_HERE / f"{x}.py" for x in ("slave", "network", "meetings")]
    modules = _modules(*paths, _HERE.parent / "plants.py")
    for product in (SOLVER.product, LAWS.product):
        place = Path("_built", product.place(machine))
        modules |= {(place / x.name).as_posix(): x.read_bytes() for x in product.folder().iterdir()}
    case, attached, resumed = whole.mesh.case, whole.attached, whole.resumed
    tables = {key: x for key, x in case.to_dict().items() if key not in ("fmus", "connections")}
    tables["gas"] = _by_numbers(case.gas)
    if case.heat:  # The table that travels along takes the place of the one that this gives.
        tables["gas"]["heat_capacity"] = 1e3
    if case.gases:
        tables["gases"] = {name: _by_numbers(gas) for name, gas in case.gases.items()}
    data = {
        "case": tables,
        "blending": case.blending and asdict(case.blending),
        "heat": case.heat and asdict(case.heat),
        "variables": variable_table(exposure.interface.variables),
        "slots": exposure.slots,
        "columns": exposure.columns,
        "given": exposure.given,
        "shown": exposure.shown,
        "tuned": exposure.tuned,
        "caps": exposure.caps,
        "attached": attached
        and attached._asdict() | {"plants": attached.plants.plants, "wires": attached.plants.wires},
        "resumed": resumed and resumed.exported,
        "holds": list(resumed.holds.items()) if resumed else [],
    }
    modules["fmi/python/network.json"] = json.dumps(data, default=lambda x: x.tolist()).encode()
    needs = ["casadi>=3.8,<4", "numpy>=1.26", "pint>=0.24"]
    files = python_files(
        exposure.interface, modules, "fmi.python.network", "fmi.python.slave", needs
    )
    files["documentation/externalDependencies.txt"] += _PLATFORM.format(machine.name).encode()
    # A host on another platform then refuses the FMU, instead of failing to load the solver.
    own = f"binaries/{Flavour().folder(machine)}/"
    return {x: files[x] for x in files if x.startswith(own) or not x.startswith("binaries/")}


def _by_numbers(gas: Gas) -> dict[str, float]:
    """The table of a case for exactly this gas."""
    return {name: float(value) for name, value in asdict(gas).items()}


def python_files(
    interface: Interface, modules: Files, creator: str, slave: str, requirements: list[str]
) -> Files:
    """The files of an FMU whose code is the package made of `modules`.

    The module `creator` has a function `create` that returns the model, and `slave` is the
    module of the FMI calls. The package is named after its content, because all FMUs in a
    process share one interpreter.
    """
    content = digest(interface.name, *(part for item in modules.items() for part in item))
    package = f"gasfmu_{content}"
    entry = Template((_HERE / "entry.py.in").read_text("utf-8")).substitute(
        package=package, module=creator, slave=slave, name=interface.name
    )
    listed = "".join(f"{line}\n" for line in requirements)
    needs = ", ".join(requirements) or "no package beyond the standard library"
    needs = f"A host that runs Python 3.11 or later, with {needs}."
    manuals = documentation(interface, needs)
    manuals["documentation/licenses/license.txt"] += _THIRD_PARTY.encode()
    return {
        **_run_builder(package, entry, modules),
        **manuals,
        "documentation/externalDependencies.txt": _DEPENDENCIES.format(needs=needs).encode(),
        "documentation/licenses/pythonfmu.txt": _pythonfmu_licence(),
        "resources/requirements.txt": (listed or "# The standard library is enough.\n").encode(),
        "modelDescription.xml": describe(interface, f"gasfmu-{content}", Flavour()),
    }


def _pythonfmu_licence() -> bytes:
    files = metadata.files("pythonfmu") or ()
    return next(file for file in files if file.name.startswith("LICENSE")).read_binary()


def _run_builder(package: str, entry: str, modules: Files) -> Files:
    """The builder imports the FMU's code; this leaves no trace of that behind."""
    from pythonfmu import FmuBuilder

    path, loaded = list(sys.path), set(sys.modules)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_files(folder / package, modules)
        script = folder / f"{package}_entry.py"
        script.write_text(entry, "utf-8")
        try:
            FmuBuilder.build_FMU(script, folder / "built.fmu", [folder / package])
        finally:
            sys.path[:] = path
            for name in set(sys.modules) - loaded:
                if name.startswith(package):
                    del sys.modules[name]
        with zipfile.ZipFile(folder / "built.fmu") as archive:
            return {name: archive.read(name) for name in archive.namelist()}
