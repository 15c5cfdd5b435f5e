"""Running a case from start to stop."""

from typing import Any

from .cases import Location, Source
from .results import Results
from .simulation import Simulation
from .verifying import verify_run


def run(
    case: Source,
    out: Location | None = None,
    *,
    engine: str | None = None,
    runtime: str | None = None,
    segments: int | None = None,
    energy: bool = False,
    verify: bool = False,
    progress: bool = False,
    **settings: Any,
) -> Results:
    """Simulate a case, a case file or an example.

    With `out`, rows stream to results.csv and balance.csv in that folder, and report.html
    follows, also when the run fails or is interrupted. `engine`, `runtime` and the `settings`
    replace keys of the case's [simulation] table, such as `step="10 s"` or `model="phs"`;
    `segments` applies to each pipe. `energy` adds the Hamiltonian and the energy balance to the
    balance. `verify` repeats the run twice as finely, and gives the results an `estimated_error`.

    Raises CaseError for bad input and SimulationError, with the rows so far, for a failed run.
    """
    with Simulation(
        case, out, engine=engine, runtime=runtime, energy=energy, segments=segments, **settings
    ) as simulation:
        simulation.run(progress=progress)
        if verify:
            verify_run(simulation, progress)
    return simulation.results()


class _SteadyState(Simulation):
    _steady = True


def steady(case: Source, out: Location | None = None, *, segments: int | None = None) -> Results:
    """The steady state under the boundary values at time zero, as results with one row."""
    with _SteadyState(case, out, engine="network", runtime="python", segments=segments) as state:
        return state.results()
