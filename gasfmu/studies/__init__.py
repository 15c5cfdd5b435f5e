"""The verbs that run or examine a case many times, each with its page of the report.

Private: what users may rely on is exported by `gasfmu` itself.
"""

__all__: list[str] = []
