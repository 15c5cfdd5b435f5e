"""The verbs that write FMUs, SSP archives and Modelica models for other tools.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
