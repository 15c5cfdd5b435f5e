"""Finds the pandapower network that a user means, and makes a solved copy of it."""

import copy
import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...errors import BuildError, CaseError
from ...values.fields import suggest
from . import flow


def load_grid(network: Any) -> tuple[Any, str]:
    """A solved copy of a network, a JSON file or a standard network, and a name for messages."""
    try:
        import pandapower
    except ImportError:
        raise BuildError(
            'an electrical grid needs pandapower; pip install "/path/to/clone[power]"'
        ) from None

    if isinstance(network, pandapower.pandapowerNet):
        net, source = copy.deepcopy(network), str(network.name or "the grid")
    elif not isinstance(network, str | os.PathLike):
        raise CaseError(
            "a grid is a pandapower network, its JSON file or the name of a standard network, "
            f"not a {type(network).__name__}"
        )
    else:
        source = os.fspath(network)
        net = _read(Path(source)) if Path(source).is_file() else _standard(source)
    _normalise(net)
    try:
        flow.solve(net)
    except flow.NoConvergence as problem:
        raise CaseError(f"{source}: {problem} with the network's own values") from None
    except Exception as problem:
        raise CaseError(f"{source}: pandapower cannot run a power flow: {problem}") from problem
    return net, source


def _read(path: Path) -> Any:
    import pandapower

    wrong = f"{path}: not a network that pandapower.to_json wrote"
    try:
        net = pandapower.from_json_string(path.read_text("utf-8-sig"), convert=True)
    except OSError:
        raise
    except Exception as problem:
        raise CaseError(f"{wrong} ({problem})") from problem
    if not isinstance(net, pandapower.pandapowerNet):
        raise CaseError(wrong)
    return net


def _standard(name: str) -> Any:
    import pandapower.networks

    makers = dict(inspect.getmembers(pandapower.networks, _makes_network))
    if name not in makers:
        raise CaseError(f"{name}: no such file or standard network; {suggest(name, list(makers))}")
    return makers[name]()


def _makes_network(member: Callable[..., Any]) -> bool:
    if not (inspect.isfunction(member) and member.__module__.startswith("pandapower.networks")):
        return False
    parameters = inspect.signature(member).parameters.values()
    return all(p.default is not p.empty or p.kind is p.VAR_KEYWORD for p in parameters)


def _normalise(net: Any) -> None:
    """Make each power the one that flows, and each power flow independent of the last."""
    for name in ("load", "sgen", "gen"):
        table = net[name]
        for column in {"p_mw", "q_mvar"}.intersection(table.columns):
            table[column] = table[column] * table.scaling
        table["scaling"] = 1.0
    for option in ("init", "init_vm_pu", "init_va_degree"):
        if str(net.user_pf_options.get(option)) == "results":
            del net.user_pf_options[option]
