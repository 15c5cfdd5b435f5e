"""Lists the public interface of the gasfmu that Python imports.

To record a release, run this file with that release on PYTHONPATH, and keep what it prints as
tests/package/COMMIT.json.
"""

import inspect
import json
import re
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

import fmpy
import typer

import gasfmu
from gasfmu.cli import app

PROTOCOLS = {"__call__", "__contains__", "__enter__", "__exit__", "__getitem__", "__init__"}
PROTOCOLS |= {"__iter__", "__len__", "__setitem__"}
MADE_BY_GASFMU = {"Analysis.__init__", "Results.__init__", "Snapshot.__init__"}
MADE_BY_GASFMU |= {"Calibration.__init__", "Schedule.__init__"}
"""Constructors that take private data, and that no user calls."""
_MODELICA_CLASS = re.compile(
    r"^\s*(?:partial )?(?:block|connector|function|model|package|record|type) (\w+)", re.MULTILINE
)


def case() -> gasfmu.Case:
    """A row of nodes with each kind of element, and each kind of set-point."""
    elements: list[tuple[str, str, dict[str, Any]]] = [
        ("pipes", "pipe", {"length": 1e4, "diameter": 0.5, "roughness": 1e-5, "segments": 2}),
        ("compressors", "by_ratio", {"ratio": 1.1}),
        ("compressors", "by_pressure", {"outlet_pressure": 60e5, "max_power": 1e7}),
        ("regulators", "regulator", {"outlet_pressure": 40e5}),
        ("valves", "valve", {}),
        ("check_valves", "check_valve", {}),
        ("resistors", "resistor", {"pressure_loss": 1e4}),
        ("short_pipes", "short_pipe", {}),
        ("compressors", "by_flow", {"flow": 5.0}),
    ]
    tables: dict[str, Any] = defaultdict(dict)
    for i, (table, name, settings) in enumerate(elements):
        tables[table][name] = {"from": f"n{i}", "to": f"n{i + 1}", **settings}
    nodes: dict[str, Any] = {f"n{i}": {} for i in range(len(elements) + 1)}
    nodes |= {"n0": {"pressure": 50e5}, "n8": {"demand": 5.0}, "n9": {"pressure": 45e5}}
    return gasfmu.Case(nodes=nodes, simulation={"stop": 60}, **tables)


def signatures() -> dict[str, list[str]]:
    """The parameters of each function and method, such as "case", "*" and "out=None"."""
    found = {}
    for name in gasfmu.__all__:
        thing = getattr(gasfmu, name)
        if inspect.isfunction(thing):
            found[name] = _parameters(thing)
        for key, member in inspect.getmembers(thing) if inspect.isclass(thing) else ():
            ours = inspect.isroutine(member) and "gasfmu" in str(getattr(member, "__module__", ""))
            if ours and _is_public(key) and f"{name}.{key}" not in MADE_BY_GASFMU:
                found[f"{name}.{key}"] = _parameters(member)
    return found


def _parameters(function: Any) -> list[str]:
    words: list[str] = []
    for p in inspect.signature(function).parameters.values():
        if p.kind == p.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        word = str(p.replace(annotation=p.empty))
        words.append(f"/{word}" if p.kind == p.POSITIONAL_ONLY else word)
    return words


def _is_public(name: str) -> bool:
    return not name.startswith("_") or name in PROTOCOLS


def python(_: Path) -> dict[str, list[str]]:
    """The exported names, and the attributes and public base classes of the classes."""
    with gasfmu.Simulation("triangle", engine="network") as sim:
        objects = [sim, sim.case, sim.results(), sim.snapshot(), gasfmu.analyze("triangle")]
    objects += [gasfmu.Profile([0], [0]), gasfmu.PressureCollapse("")]
    samples = {type(x): x for x in objects}
    found = {"__all__": list(gasfmu.__all__)}
    for name in gasfmu.__all__:
        if inspect.isclass(kind := getattr(gasfmu, name)):
            inherited = dir(Exception if issubclass(kind, Exception) else object)
            names = {*dir(samples.get(kind, kind)), *inspect.get_annotations(kind)}
            found[name] = sorted(filter(_is_public, names.difference(inherited)))
            bases = [x.__name__ for x in kind.__mro__[1:]]
            found[f"{name} is a"] = [
                x for x in bases if x.endswith(("Error", "Warning", "Mapping"))
            ]
    return found


def commands(_: Path) -> dict[str, list[str]]:
    """The flags of each command, and its arguments by their places."""
    root: Any = typer.main.get_command(app)
    found = {}
    for name, command in {"gasfmu": root, **root.commands}.items():
        words = [word for p in command.params for word in (*p.opts, *p.secondary_opts)]
        arguments = [word for word in words if not word.startswith("-")]
        found[name] = [f"{i}:{word}" for i, word in enumerate(arguments, 1)]
        found[name] += [word for word in words if word.startswith("-")]
    return found


def columns(_: Path) -> dict[str, list[str]]:
    found = {"steady": list(gasfmu.steady(case()))}
    for engine in ("fmu", "network"):
        results = gasfmu.run(case(), engine=engine, energy=True)
        found |= {engine: list(results), f"{engine} balance": list(results.balance)}
    return found


def component_fmus(folder: Path) -> dict[str, list[str]]:
    found = {}
    for path in gasfmu.build(folder, runtime="python"):
        found |= _by_causality(path.stem, path)
    return found


def network_fmu(folder: Path) -> dict[str, list[str]]:
    return _by_causality("network", gasfmu.export(case(), "fmu", folder, runtime="python"))


def _by_causality(name: str, fmu: Path) -> dict[str, list[str]]:
    found = defaultdict(list)
    for variable in fmpy.read_model_description(fmu, validate=False).modelVariables:
        found[f"{name} {variable.causality}"].append(variable.name)
    return found


def modelica(folder: Path) -> dict[str, list[str]]:
    """The classes in each package of the library that an export copies."""
    gasfmu.export("triangle", "modelica", folder)
    found = defaultdict(list)
    for path in sorted((folder / "GasPHS").rglob("*.mo")):
        place = path.relative_to(folder).parent.parts
        own, *inner = _MODELICA_CLASS.findall(path.read_text(encoding="utf-8"))
        package = ".".join(place[:-1] if path.stem == "package" else place)
        found[package] += [own, *(f"{own}.{name}" for name in inner)]
    return found


LISTS = {x.__name__: x for x in (python, commands, columns, component_fmus, network_fmu, modelica)}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        parts = {name: lister(Path(folder)) for name, lister in LISTS.items()}
    blocks = []
    for part, groups in (parts | {"signatures": signatures()}).items():
        rows = (f"  {json.dumps(key)}: {json.dumps(names)}" for key, names in groups.items())
        blocks.append(f' "{part}": {{\n' + ",\n".join(rows) + "\n }")
    print("{\n" + ",\n".join(blocks) + "\n}")


if __name__ == "__main__":
    main()
