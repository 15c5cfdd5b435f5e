"""The command that finds a node's capacity."""

from pathlib import Path
from typing import Annotated

from typer import Option

import gasfmu

from .options import CaseName, Engine, Folder, Model, RunsIn, Segments, Step, Stop
from .terminal import into


def capacity(
    case: CaseName,
    at: Annotated[list[str], Option(metavar="NODE", help="A node; each is studied alone.")],
    out: Folder = Path("out"),
    pipes: Annotated[int, Option(help="The most pipes whose enlargement is tried.")] = 8,
    engine: Engine = None,
    runtime: RunsIn = None,
    model: Model = None,
    step: Step = None,
    stop: Stop = None,
    segments: Segments = None,
) -> None:
    """Find the further load that a node can take; write capacity.csv."""
    table = into(
        out,
        gasfmu.capacity,
        lambda: gasfmu.load(case),
        at=at,
        pipes=pipes,
        progress=True,
        engine=engine,
        runtime=runtime,
        model=model,
        step=step,
        stop=stop,
        segments=segments,
    )
    print(table.attrs["summary"])
    print(f"Wrote {out / 'capacity.csv'} and {out / 'report.html'}")
