from cosim.conftest import burners

__all__ = ["burners"]
