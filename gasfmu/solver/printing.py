"""Prints the laws, and Python's constants and enumerations, as C."""

import json
from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path
from types import ModuleType

from ..components.printing import c_function, c_lanes_function
from ..errors import BuildError
from .laws import LANES, MOST_CONSTANTS, MOST_POINT, MOST_RESULTS, Law

C_FOLDER = Path(__file__).parent / "c"


def c_defines(*modules: ModuleType, **more: float) -> str:
    """The modules' public constants and enumerations as macros, so that each is stated once.
    C allows a macro to be defined again with the same value."""
    constants: dict[str, object] = dict(more)
    for name, x in (item for module in modules for item in vars(module).items()):
        if isinstance(x, type) and issubclass(x, IntEnum):
            constants |= {f"{name}_{member.name}".upper(): int(member) for member in x}
        elif name.isupper() and name[0] != "_" and isinstance(x, int | float | str):
            constants[name] = x
    return "".join(f"#define {name} {json.dumps(x)}\n" for name, x in constants.items())


def c_enum(prefix: str, names: Iterable[str]) -> str:
    """Numbers the names, and ends with PREFIX_SIZE."""
    return f"enum {{ {', '.join(f'{prefix}_{x.upper()}' for x in (*names, 'size'))} }};\n"


def head_source() -> str:
    """What the laws and the solver both begin with."""
    includes = "".join(f"#include <{name}.h>\n" for name in ("math", "stddef", "stdint", "string"))
    return includes + c_defines(LANES=LANES) + (C_FOLDER / "lanes.c").read_text("utf-8")


def processor_source() -> str:
    return (C_FOLDER / "processor.c").read_text("utf-8")


def law_source(law: Law, name: str) -> str:
    """The law's functions, and the macro `<name>_FUNCTIONS` that fills a struct `Law` with them."""
    inspection = law.inspection
    sizes = {
        "constants": (max(law.constants.nnz_out(0), len(law.parameters)), MOST_CONSTANTS),
        "inputs": (law.tangent.nnz_in("point"), MOST_POINT),
        "results": (max(x.nnz_out(0) for x in (law.tangent, inspection) if x), MOST_RESULTS),
    }
    for what, (size, most) in sizes.items():
        if size > most:
            raise BuildError(f"the law {name} has {size} {what}; the solver has room for {most}")
    return (
        c_function(law.constants, f"{name}_constants")
        + c_lanes_function(law.tangent, f"{name}_tangent")
        + (c_lanes_function(inspection, f"{name}_inspection") if inspection else "")
        + f"#define {name}_FUNCTIONS {{{name}_constants, {name}_tangent, "
        + (f"{name}_inspection}}\n" if inspection else "NULL}\n")
    )
