"""The command that takes elements out of a network, one at a time."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

import gasfmu

from .options import (
    CaseName,
    Cluster,
    Engine,
    Folder,
    Model,
    Pressures,
    RunsIn,
    Scale,
    Scenario,
    Segments,
    Step,
    Stop,
    Workers,
    converted,
)
from .terminal import into


def outages(
    case: CaseName,
    each: Annotated[
        list[str] | None,
        Option(metavar="PATTERN", help="What to take out, such as 'pipes.*'; repeatable."),
    ] = None,
    at: Annotated[str, Option(help="When each outage begins, such as 6h.")] = "0 s",
    out: Folder = Path("outages"),
    workers: Workers = None,
    cluster: Cluster = None,
    engine: Engine = None,
    runtime: RunsIn = None,
    model: Model = None,
    step: Step = None,
    stop: Stop = None,
    output: Annotated[str | None, Option(help="The time between rows, such as 10min.")] = None,
    segments: Segments = None,
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
) -> None:
    """Take each element out in turn; write outages.csv and report.html. Run again to resume."""
    table = into(
        out,
        gasfmu.outages,
        partial(converted, case, scenario, pressure, scale),
        each=each or None,
        at=at,
        workers=workers,
        cluster=cluster,
        engine=engine,
        runtime=runtime,
        progress=True,
        model=model,
        step=step,
        stop=stop,
        output=output,
        segments=segments,
    )
    print(table.attrs["summary"])
    print(f"Wrote {out / 'outages.csv'} and {out / 'report.html'}")
    if failed := int((table["status"] != "ok").sum()):
        sys.exit(f"error: {failed:,} of the outages did not run to the end; their rows say why")
