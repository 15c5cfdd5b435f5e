"""The choice of engine, and the masters that couple the component FMUs.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
