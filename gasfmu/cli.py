"""The `gasfmu` command. It imports the library only once a command runs, so help comes at once."""

import atexit
import gc
import io
import runpy
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer
from typer import Argument, Option

import gasfmu

from ._version import __version__
from .errors import CaseError, GasFmuError

if TYPE_CHECKING:
    from . import Case, Results

app = typer.Typer(
    help="Simulate gas networks, and package them as FMUs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

CaseName = Annotated[
    str, Argument(metavar="CASE", help="A case file, another tool's network, or an example's name.")
]
Scenario = Annotated[Path | None, Option(help="The .scn of GasLib, or the .ini of morgen.")]
Pressures = Annotated[
    list[str] | None, Option(metavar="NODE=70bar", help="Hold a node at a pressure.")
]
Scale = Annotated[float, Option(help="Multiply every demand and injection.")]
Folder = Annotated[Path, Option(help="The folder to write to.")]
Segments = Annotated[int | None, Option(help="Segments in each pipe.")]
Model = Annotated[str | None, Option(help="real, phs or lumped.")]
Engine = Annotated[
    str | None, Option(help="auto; network, one solver; or fmu, which co-simulates component FMUs.")
]
RunsIn = Annotated[str | None, Option(help="auto, python, or native for compiled C.")]
FixedStep = Annotated[bool, Option("--fixed-step", help="Never shorten a step for accuracy.")]
Strict = Annotated[bool, Option("--strict", help="Exit with 3 if a bound is violated.")]
Format = Annotated[str, Option(help="csv; parquet in its place; or xlsx, a workbook beside it.")]
Runtime = Annotated[str, Option(help="python, or native for compiled C.")]
Step = Annotated[str | None, Option(help="The longest step, such as 60s.")]
Stop = Annotated[str | None, Option(help="The end of the run, such as 24h.")]
Inputs = Annotated[list[str] | None, Option("--input", help="An input's name, or a pattern.")]
Outputs = Annotated[list[str] | None, Option("--output", help="An output's name, or a pattern.")]
Fmi = Annotated[int, Option(help="The FMI version of native FMUs: 2 or 3.")]
Platforms = Annotated[
    list[str] | None, Option("--platform", help="linux, windows, macos or all; needs ziglang.")
]


def _show_version(asked: bool) -> None:
    if asked:
        print(f"gasfmu {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, Option("--version", callback=_show_version, is_eager=True)] = False,
) -> None:
    pass


@app.command()
def run(
    context: typer.Context,
    case: CaseName,
    out: Folder = Path("out"),
    engine: Engine = None,
    runtime: RunsIn = None,
    model: Model = None,
    step: Step = None,
    stop: Stop = None,
    output: Annotated[str | None, Option(help="The time between rows, such as 10min.")] = None,
    segments: Segments = None,
    coupling: Annotated[str | None, Option(help="newton, jacobi or gauss_seidel.")] = None,
    tolerance: Annotated[float | None, Option(help="Adapt the step to this error.")] = None,
    fixed_step: FixedStep = False,
    verify: Annotated[
        bool, Option("--verify", help="Run again twice as finely, and estimate the error.")
    ] = False,
    strict: Strict = False,
    format: Format = "csv",
    energy: Annotated[bool, Option("--energy", help="Add the power balance.")] = False,
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
) -> None:
    """Simulate a case; write results.csv and report.html."""
    from .api.cases import script_example

    if script := script_example(case):
        _run_script(context, script, out)
        return
    if coupling and engine == "network":
        _show_warning("--coupling applies to --engine fmu only, and is ignored")
    results = _into(
        out,
        gasfmu.run,
        lambda: _converted(case, scenario, pressure, scale),
        format=format,
        engine=engine,
        runtime=runtime,
        energy=energy,
        verify=verify,
        tolerance=tolerance,
        fixed_step=fixed_step or None,
        segments=segments,
        progress=True,
        model=model,
        step=step,
        stop=stop,
        output=output,
        coupling=coupling,
    )
    _conclude(results, out, strict)


@app.command()
def steady(
    case: CaseName,
    out: Folder = Path("out"),
    segments: Segments = None,
    strict: Strict = False,
    format: Format = "csv",
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
) -> None:
    """Solve the steady state at time zero; write results.csv with one row."""
    source = partial(_converted, case, scenario, pressure, scale)
    _conclude(_into(out, gasfmu.steady, source, segments=segments, format=format), out, strict)


@app.command()
def convert(
    file: Annotated[str, Argument(metavar="FILE", help="A GasLib, morgen or pandapipes network.")],
    out: Annotated[Path, Option(metavar="CASE", help="The case file to write.")],
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
    own_gases: Annotated[
        bool, Option("--own-gases", help="Track the gas of each GasLib source.")
    ] = False,
) -> None:
    """Write another tool's network as a case file, and print what is assumed."""
    case = _converted(file, scenario, pressure, scale, out, own_gases)
    print(f"Wrote {out}: {len(case.nodes):,} nodes, {len(case.elements):,} elements")


@app.command()
def analyze(
    case: CaseName,
    out: Folder = Path("out"),
    model: Model = None,
    segments: Segments = None,
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
) -> None:
    """Write the port-Hamiltonian matrices, passivity, modes and a report."""
    converted = _converted(case, scenario, pressure, scale)
    gasfmu.analyze(converted, out, model=model, segments=segments)
    print(f"Wrote {out / 'report.html'}, with matrices and tables beside it")


@app.command()
def build(
    out: Folder = Path("fmus"),
    runtime: Runtime = "python",
    fmi: Fmi = 2,
    platforms: Platforms = None,
    segments: Annotated[int, Option(help="Segments of the PiPipe FMU.")] = 1,
    gases: Annotated[
        str | None, Option(metavar="CASE", help="Build FMUs that track the gases of this case.")
    ] = None,
) -> None:
    """Package each component as an FMU."""
    options: dict[str, Any] = {"platforms": platforms, "segments": segments, "gases": gases}
    for path in gasfmu.build(out, runtime=runtime, fmi=fmi, **options):
        print(path)


@app.command()
def export(
    case: CaseName,
    to: Annotated[str, Option(help="fmu, ssp or modelica.")],
    out: Annotated[Path, Option(help="A folder, or the .fmu or .ssp file.")],
    runtime: Runtime = "native",
    fmi: Fmi = 2,
    platforms: Platforms = None,
    inputs: Inputs = None,
    outputs: Outputs = None,
    step: Step = None,
    model: Model = None,
    segments: Segments = None,
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
) -> None:
    """Write a case for another tool."""
    path = gasfmu.export(
        _converted(case, scenario, pressure, scale),
        to,
        out,
        runtime=runtime,
        fmi=fmi,
        platforms=platforms,
        inputs=inputs,
        outputs=outputs,
        segments=segments,
        model=model,
        step=step,
    )
    print(f"Wrote {path}")


@app.command()
def sweep(
    case: CaseName,
    vary: Annotated[list[str], Option(metavar="PATH=V1,V2", help="Values to try; repeatable.")],
    out: Folder = Path("sweep"),
    workers: Annotated[int | None, Option(help="Local processes; one for each core.")] = None,
    cluster: Annotated[str | None, Option(help="The address of a Dask scheduler.")] = None,
    engine: Engine = None,
    runtime: RunsIn = None,
    step: Step = None,
    stop: Stop = None,
    scenario: Scenario = None,
    pressure: Pressures = None,
    scale: Scale = 1.0,
) -> None:
    """Run every combination of some changes to a case; write sweep.csv. Run again to resume."""
    values = {path: text.split(",") for path, text in _assignments("--vary", vary).items()}
    table = gasfmu.sweep(
        _converted(case, scenario, pressure, scale),
        values,
        out,
        workers=workers,
        cluster=cluster,
        engine=engine,
        runtime=runtime,
        progress=True,
        step=step,
        stop=stop,
    )
    failed = int((table["status"] != "ok").sum())
    print(f"Wrote {out / 'sweep.csv'}: {len(table):,} variant{'s' * (len(table) != 1)}")
    if failed:
        sys.exit(f"error: {failed:,} of them failed; their rows say why")


@app.command()
def grid(
    network: Annotated[str, Argument(help="A pandapower JSON file, or a name such as case14.")],
    out: Annotated[Path, Option(metavar="FILE", help="The FMU to write.")],
    inputs: Inputs = None,
    outputs: Outputs = None,
) -> None:
    """Wrap a pandapower network as an FMU that solves its AC power flow."""
    print(f"Wrote {gasfmu.wrap_grid(network, out, inputs=inputs, outputs=outputs)}")


@app.command()
def examples(name: Annotated[str | None, Argument()] = None, out: Folder = Path()) -> None:
    """List the examples, or copy one to edit."""
    if name:
        print(gasfmu.copy_example(name, out))
        return
    listed = gasfmu.list_examples()
    for key, description in listed.items():
        print(f"{key:{max(map(len, listed))}}  {description}")


def _run_script(context: typer.Context, script: Path, out: Path) -> None:
    for name in sorted(context.params.keys() - {"case", "out"}):
        source = context.get_parameter_source(name)
        if source and source.name == "COMMANDLINE":
            raise CaseError(
                f'the example "{script.stem}" is a script and takes no --{name}; '
                f"copy it with gasfmu examples {script.stem}, and edit it"
            )
    runpy.run_path(str(script))["main"](out)


def _assignments(flag: str, options: list[str] | None) -> dict[str, str]:
    values = {}
    for option in options or ():
        name, _, value = option.rpartition("=")
        if not name or name in values:
            example = "NODE=70bar" if flag == "--pressure" else "gas.hydrogen_share=0,0.1"
            raise CaseError(f'{flag} "{option}": name each once, as in {example}')
        values[name] = value
    return values


def _converted(
    name: str,
    scenario: Path | None,
    options: list[str] | None,
    scale: float,
    out: Path | None = None,
    own_gases: bool = False,
) -> "Case":
    from .api.cases import locate

    pressure = _assignments("--pressure", options)
    file = locate(name)
    if file.suffix == ".py":
        raise CaseError(f"{file} is a script, not a case; run it with python")
    return gasfmu.convert(
        file, scenario=scenario, pressure=pressure, scale=scale, own_gases=own_gases, out=out
    )


def _into(
    out: Path, verb: Callable[..., "Results"], source: Callable[[], "Case"], **options: Any
) -> "Results":
    """Runs into a folder, and says what is in it if that ends early."""
    try:
        return verb(source(), out, **options)
    except (CaseError, KeyboardInterrupt) as error:
        if not hasattr(error, "__notes__") and (out / "report.html").exists():
            error.add_note(f"Nothing ran, and {out} still holds the results of an earlier run")
        if isinstance(error, CaseError):
            raise
        _fail("interrupted", error, 130)


def _conclude(results: "Results", out: Path, strict: bool) -> None:
    assert results._summary
    print(results._summary.headline())
    if results._summary.error is not None:
        print(results._summary.verdict)
    print("Wrote", " and ".join(str(out / name) for name in results._written))
    if strict and results._violations:
        print(f"error: bounds are violated; see {out / 'violations.csv'}", file=sys.stderr)
        sys.exit(3)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _fail(message: str, error: BaseException, status: int = 1) -> NoReturn:
    with suppress(OSError):  # The terminal may have hung up.
        print(message, *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
    sys.exit(status)


def main() -> None:
    gc.set_threshold(50_000)  # Imports make many objects and no garbage.
    atexit.register(gc.freeze)  # Nor is any worth looking for at the end.
    warnings.showwarning = _show_warning
    if isinstance(sys.stdout, io.TextIOWrapper):  # A terminal may lack the letters of a name.
        sys.stdout.reconfigure(errors="backslashreplace")
    for name in ("SIGTERM", "SIGHUP"):
        # Under nohup, a hang-up is ignored and stays so.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        app(prog_name="gasfmu")
    except GasFmuError as error:
        _fail(f"error: {error}", error)
    except FileExistsError as error:
        _fail(f"error: {error.filename}: a file is in the way of this folder; change --out", error)
    except OSError as error:
        _fail(f"error: {error.filename or 'a file'}: {error.strerror or error}", error)
    except (MemoryError, RuntimeError) as error:
        if isinstance(error, RuntimeError) and "bad_alloc" not in str(error):  # That of CasADi.
            raise
        _fail("error: out of memory; use fewer segments, or fewer rows with --output", error)
