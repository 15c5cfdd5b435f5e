"""Analysing a case at an operating point."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...case.case import with_one_gas
from ...case.heights import tell_of_weight
from ...errors import CaseError, warn
from ...files import naming_file
from ...formats.results import write_frame
from ...formats.sources import Location, Source, adjusted, left_out, network_alone
from ...mesh.mesh import Mesh
from ...solver.validity import condensing_text, first_to_condense
from ...values.fields import listing
from .analysis import Analysis
from .point import operating_point
from .survey import Survey


def analyze(
    case: Source,
    out: Location | None = None,
    *,
    segments: int | None = None,
    time: float | str | None = None,
    state: Mapping[str, float] | None = None,
    **settings: Any,
) -> Analysis:
    """The structure, passivity and linearisation of a case at an operating point.

    That is the steady state, or the state of a run at `time`. `state` replaces pressures and
    flows of that run by name, in SI units. `segments` and `settings` are as in `run`.
    With `out`, that folder gets report.html, the matrices and a CSV file for each table.

    Raises CaseError for bad input and SimulationError where the point cannot be reached.
    """
    if not isinstance(state, Mapping | None):
        raise CaseError(
            f"state maps names to values, and a {type(state).__name__} does not; "
            "of a snapshot, give snapshot.state"
        )
    whole = adjusted(case, segments, **settings)
    case = network_alone(whole, "the analysis")
    tell_of_weight(case)
    if case.gases:
        warn(
            f"{case.source}: the analysis tracks no gases, so it takes the network as filled and "
            "fed with [gas] alone; give [gas] the blend that you want to study",
        )
        case = with_one_gas(case)
    if case.heat:
        warn(
            f"{case.source}: the analysis is isothermal: the gas keeps the temperatures that it "
            "has at the operating point, which are no states, inputs or outputs"
        )
    seconds = None if time is None else adjusted(case, stop=time).simulation.stop
    if case.rules:
        state_of = "what they have set by that time is held" if seconds else "none has fired"
        warn(
            f"{case.source}: the rules ({listing(list(case.rules))}) do not act in the analysis; "
            f"{state_of}"
        )
    mesh = Mesh(case)
    found = operating_point(mesh, seconds, state)
    analysis = Analysis(found)
    if not seconds and (top := found.x[mesh.in_state.p].max()) > first_to_condense(case)[0]:
        warn(f"{case.source}: the pressure reaches {top / 1e5:.1f} bar{condensing_text(case)}")
    if out is not None:
        point = "steady state" if seconds is None else f"run at {seconds:g} s"
        facts = {
            "operating point": point if state is None else "given state",
            "model": case.simulation.model.name,
            "segments": f"{mesh.pipes.count if mesh.pipes else 0:,}",
        }
        if case.heat:
            facts["temperatures"] = "held at those of the operating point"
        if case.rules:
            facts["rules"] = "do not act"
        if whole.fmus or whole.connections:
            facts["network alone"] = left_out(whole)
        _write(Survey.of(analysis), facts, Path(out))
    return analysis


def _write(survey: Survey, facts: dict[str, str], folder: Path) -> None:
    from .page import write_analysis

    folder.mkdir(parents=True, exist_ok=True)
    for suffix in ("npz", "mat"):
        with naming_file(path := folder / f"port_hamiltonian.{suffix}"):
            survey.structure.save(path)
        with naming_file(path := folder / f"linearization.{suffix}"):
            survey.linear.save(path)
    for name, table in survey.tables().items():
        write_frame(table, folder / f"{name}.csv")
    write_analysis(survey, facts, folder / "report.html")
