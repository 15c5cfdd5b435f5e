"""Takes a sweep from its variants to its table."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...errors import CaseError
from ...formats.results import write_frame
from ...formats.sources import Location, Source, adjusted
from .batch import Batch
from .job import Job, read_fmus
from .table import tabulate
from .variants import Vary, changed, list_variants

if TYPE_CHECKING:
    import pandas as pd

TABLE = "sweep.csv"


def sweep(
    case: Source,
    vary: Vary,
    out: Location | None = None,
    *,
    workers: int | None = None,
    cluster: str | None = None,
    engine: str | None = None,
    runtime: str | None = None,
    progress: bool = False,
    **settings: Any,
) -> "pd.DataFrame":
    """Run variants of a case in parallel, and return a table with a row for each, in SI units.

    `vary` maps dotted paths, as in `Case.with_`, to lists of values, and gives all combinations.
    It may also map the names of variants to their changes, or be a list of such changes. The path
    "scale" multiplies every demand and injection, and "scale.demand" and "scale.injection" only
    those. `settings` apply first, as in `run`.
    Variants run in `workers` processes, one for each core by default, or on the Dask cluster whose
    scheduler has the address `cluster`. `out` gets sweep.csv and each variant's results, and
    variants that it already holds are not run again.

    A variant that fails says so in its `status` and `message`. Raises CaseError for a wrong path.
    """
    base = adjusted(case, engine=engine, runtime=runtime, **settings)
    variants = list_variants(base, vary)
    batch = Batch(len(variants), out, workers, cluster)

    def jobs() -> Iterator[Job | CaseError]:
        for changes in variants:
            variant = changed(base, changes)
            if isinstance(variant, CaseError):
                yield variant
            else:
                yield Job(variant, read_fmus(variant), keep_rows=out is not None)

    def table() -> "pd.DataFrame":
        return tabulate(variants, batch.outcomes, batch.folders if batch.out else None)

    batch.run(jobs(), base.name, progress, [TABLE], lambda out: write_frame(table(), out / TABLE))
    return table()
