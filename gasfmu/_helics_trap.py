"""Keeps HELICS from breaking the C++ library of the process.

On Linux, HELICS brings a copy of parts of that library. If the copy loads first, the real one can
no longer print or parse numbers, which CasADi and the binary of a Python FMU need.
"""

import importlib.util
import os
import sys
from contextlib import suppress


def load_cpp_library_first() -> None:
    if sys.platform == "linux" and "helics" not in sys.modules:
        with suppress(OSError):
            if importlib.util.find_spec("helics"):
                import ctypes

                ctypes.CDLL("libstdc++.so.6", os.RTLD_GLOBAL)


def is_sprung() -> bool:
    """Whether HELICS came first all the same."""
    import casadi

    return "helics" in sys.modules and str(casadi.DM(12)) != "12"
