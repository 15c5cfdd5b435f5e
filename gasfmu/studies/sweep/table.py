"""The table of a sweep, with a row for each variant."""

from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from .outcome import FIGURES, THERMAL_FIGURES, Outcome
from .variants import NAME, Changes

if TYPE_CHECKING:
    import pandas as pd


def tabulate(
    variants: Sequence[Changes], outcomes: Sequence[Outcome], folders: Sequence[str] | None
) -> "pd.DataFrame":
    import pandas as pd

    given = dict.fromkeys(path for changes in variants for path in changes)
    paths = sorted(given, key=lambda path: path != NAME)
    rows = [
        {path: _cell(value) for path, value in changes.items()}
        | {"status": outcome.status, "message": outcome.message, **outcome.figures}
        for changes, outcome in zip(variants, outcomes, strict=True)
    ]
    thermal = [x for x in THERMAL_FIGURES if any(x in outcome.figures for outcome in outcomes)]
    table = pd.DataFrame(rows, columns=[*paths, "status", *FIGURES, *thermal, "message"])
    table = table.astype({"violations": "Int64"}).rename_axis("variant")
    return table if folders is None else table.assign(folder=folders)


def _cell(value: Any) -> Any:
    if value is None:
        return "removed"
    return value if isinstance(value, str | Real) else " ".join(str(value).split())
