"""The gas network and the FMUs that are attached to it, stepped as one.

Private: what users may rely on is exported by `gasfmu` itself.
"""

# Each Python FMU brings a copy of pythonfmu that cannot build FMUs, so ours has to be loaded first.
import pythonfmu  # noqa: F401

__all__: list[str] = []
