"""Running many variants of a case."""

from .driver import sweep

__all__ = ["sweep"]
