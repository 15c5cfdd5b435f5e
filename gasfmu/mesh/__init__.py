"""A case cut into segments, with its state and its signals as arrays.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
