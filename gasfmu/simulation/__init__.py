"""Runs and scripted simulations, with their results, folders and snapshots.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
