"""A whole network's equations as CasADi expressions, and its energy balance.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
