"""The gas network and the FMUs that are attached to it, stepped as one.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
