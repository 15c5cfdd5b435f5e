"""The master, its FMU instances and the running simulation.

Private: what users may rely on is exported by `gasfmu` itself.
"""

# Each Python FMU brings a copy of pythonfmu that cannot build FMUs, so ours has to be loaded first.
import pythonfmu  # noqa: F401

__all__: list[str] = []
