"""Packages a pandapower network as a Python FMU."""

import json
from typing import Any

from ...cache import PACKAGE
from ...components.variables import TIME
from ...errors import CaseError
from ..archive import Files
from ..interface import Interface
from ..network import Patterns, matching
from ..python.loader import with_loader
from ..python.package import python_files
from ..python.source import variable_table
from .matrices import fast_data
from .variables import offered_inputs, offered_outputs

MANUAL = """An electrical grid of {buses} buses, solved as an AC power flow by {solver}
from its inputs alone.

It has no state: the outputs are the power flow for the present inputs, and the slack balances it.
Each input starts at the network's own value. A step whose power flow does not converge is
discarded, and the log says so. Outputs without a solution are NaN."""

_MODULES = ("fmi/python/slave.py", *(f"fmi/grid/{x}.py" for x in ("flow", "fast", "model")))


def grid_files(net: Any, source: str, inputs: Patterns, outputs: Patterns) -> Files:
    """The files of the FMU of a solved network. It needs pandapower, but not gasfmu."""
    import pandapower

    settable, shown = offered_inputs(net), offered_outputs(net)
    sets = [settable[name] for name in matching(inputs, settable, "input", source)]
    shows = [shown[name] for name in matching(outputs, shown, "output", source)]
    if not shows:
        raise CaseError(f"{source}: an FMU needs at least one output; name one")
    fast = fast_data(net, sets, shows)
    interface = Interface(
        "PowerGrid",
        MANUAL.format(buses=len(net.bus), solver="lightsim2grid" if fast else "pandapower"),
        (TIME, *(offer.variable for offer in sets + shows)),
        needs={},
        needs_at_start={},
        structured=False,
    )
    data = {
        "network": pandapower.to_json(net),
        "variables": variable_table(interface.variables),
        "inputs": [offer.share for offer in sets],
        "fast": fast,
        "outputs": [offer.cell for offer in shows],
    }
    modules = {name: (PACKAGE / name).read_bytes() for name in _MODULES}
    modules |= {f"{folder}__init__.py": b"" for folder in ("", "fmi/", "fmi/python/", "fmi/grid/")}
    modules["fmi/grid/grid.json"] = json.dumps(data).encode()
    needs = [f"pandapower>={pandapower.__version__}", *["lightsim2grid>=1.3"] * bool(fast)]
    return with_loader(
        python_files(interface, modules, "fmi.grid.model", "fmi.python.slave", needs)
    )
