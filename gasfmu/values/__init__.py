"""Values as people write them: units, profiles and dates, and the keys that take them.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
