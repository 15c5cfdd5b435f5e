"""The port-Hamiltonian structure, the passivity and the linearisation of a network.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
