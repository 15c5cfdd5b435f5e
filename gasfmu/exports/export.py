"""Writing a case for other tools."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from ..case.case import Case
from ..case.heights import tell_of_weight
from ..components import VARIANTS
from ..components.driven_compressor import DRIVE_KEYS
from ..components.machine_compressor import MACHINE_KEYS
from ..errors import CaseError, warn
from ..files import naming_file, replacing
from ..fmi.flavour import Flavour
from ..formats.sources import Location, Source, adjusted, network_alone
from ..mesh.mesh import Mesh
from ..simulation.snapshot import Snapshot
from ..values.fields import listing, pick
from .build import refuse_heat_with_gases
from .conditioning import conditioned_mesh
from .modelica.circuit import Circuit
from .modelica.library import copy_library
from .modelica.model import model_text
from .modelica.names import class_name
from .modelica.thermal import ThermalCircuit
from .modelica.tracking import TrackedCircuit

TARGETS = ("fmu", "ssp", "modelica")


def export(
    case: Source | Snapshot,
    to: str,
    out: Location,
    *,
    runtime: str = "native",
    fmi: int = 2,
    platforms: str | Sequence[str] | None = None,
    inputs: str | Sequence[str] | None = None,
    outputs: str | Sequence[str] | None = None,
    segments: int | None = None,
    **settings: Any,
) -> Path:
    """Write a case, a case file or an example for another tool, and return the main file.

    `to="fmu"` gives the whole network with its plants and drives as one FMU, which can also start
    from a `Snapshot`. `inputs` and `outputs` choose its variables by name or by patterns such as
    "*.p".

    `to="ssp"` gives a system of component FMUs, and a warning with the longest step at which it is
    stable. For both, `out` is a file or a folder, and `runtime`, `fmi` and `platforms` are those of
    `build`.

    `to="modelica"` writes <Name>.mo and a copy of the library GasPHS into the folder `out`.
    It replaces files of the same names and keeps all others. A warning lists the names that
    Modelica needs spelled differently. `segments` and `settings` are those of `run`.

    The FMU has the model and the segments of a run. The other two keep `phs` and segments of up to
    25 km unless the case names others, since their users address the states by name. In them, a
    device that names no `resistance` gets one that suits other tools' solvers. An SSP archive
    carries no rules, and a Modelica model most. A rule that is not carried is refused. So is the
    energy equation together with tracked gases, which only the FMU carries.

    Raises CaseError for bad input, and SimulationError if the case has no state to start from.
    """
    to, flavour = pick(to, TARGETS, "target"), Flavour.checked(runtime, fmi, platforms)
    if to != "fmu" and (inputs is not None or outputs is not None):
        raise CaseError(f"only an FMU has inputs and outputs to choose; drop them for {to}")
    if to == "fmu":
        from .whole import export_fmu

        return export_fmu(case, Path(out), flavour, inputs, outputs, segments, settings)
    case, path = (
        network_alone(adjusted(cast(Source, case), segments, **settings), "an export"),
        Path(out),
    )
    if case.rules and to == "ssp":
        raise CaseError(
            f"{case.source}: rules.{next(iter(case.rules))}: an SSP archive cannot carry rules, "
            f"and the case has {', '.join(case.rules)}; export it with --to fmu, whose FMU acts on "
            "them, or write what they set as profiles"
        )
    refuse_heat_with_gases(case, "an SSP archive" if to == "ssp" else "a Modelica export")
    tell_of_weight(case)
    case = _without_machines(case, to)
    if to == "modelica":
        return _to_modelica(conditioned_mesh(case), path)

    from ..fmi.archive import write_archive

    if path.suffix.lower() != f".{to}":
        path /= f"{class_name(case.name)}.{to}"
    from ..fmi.ssp import ssp_files

    files, advice = ssp_files(conditioned_mesh(case), flavour)
    warn(advice, UserWarning)
    return write_archive(path, files)


def _without_machines(case: Case, to: str) -> Case:
    """Drops the machines and the drives of stations that are always bypassed. Raises CaseError for
    any other."""
    stations = [x for x in case.elements.values() if x.component in VARIANTS]
    targets = {x.target for rule in case.rules.values() for x in rule.actions}
    keys = ["machine", *(row.name for row in (*MACHINE_KEYS, *DRIVE_KEYS))]
    for x in stations:
        if x.values.get("bypass") != 1 or f"{x.name}.bypass" in targets:
            given = ", ".join(key for key in keys if key in case.tables[x.kind][x.name])
            raise CaseError(
                f"{case.source}: {x.kind}.{x.name}: an export to {to} has no machine and no "
                f"drive; drop {given}, or export to fmu"
            )
    if not stations:
        return case
    names = listing([x.name for x in stations])
    warn(f"{case.source}: the export leaves out the machines of the bypassed {names}", UserWarning)
    return case.with_(compressors={x.name: dict.fromkeys(keys) for x in stations})


def _to_modelica(mesh: Mesh, folder: Path) -> Path:
    case = mesh.case
    circuit = (ThermalCircuit if case.heat else TrackedCircuit if case.gases else Circuit)(mesh)
    text, path = model_text(circuit), folder / f"{circuit.name}.mo"
    with naming_file(folder / "GasPHS"):
        copy_library(folder)
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
    if changed := circuit.names.changed:
        rows = "".join(f"\n  {name} -> {given}" for name, given in changed.items())
        warn(f"these names are spelled differently in {path.name}:{rows}", UserWarning)
    return path
