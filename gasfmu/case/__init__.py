"""The immutable case: its gas, nodes and elements, and the checks on them.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
