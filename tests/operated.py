"""A small network with a storage, leaks, a pipe that is shut, a limit and a curtailment."""

from ideal_gas import ideal_case, line

from gasfmu import Profile


def operated(**tables):
    """The load at c is curtailed, the gate reaches its limit, and a pipe is shut on the way."""
    cavern = {"node": "b", "volume": 2e3, "initial_pressure": 120e5, "flow": 12.0}
    opening = Profile([0, 1500], [0, 1], None, "step")
    return ideal_case(
        simulation={"step": 300, "fixed_step": True},
        nodes={
            "a": {"pressure": 60e5},
            "b": {"height": 300, "demand": 8.0},
            "j": {"height": 300},
            "c": {"demand": Profile([0, 3600], [20, 64]), "curtail_below": 42e5},
        },
        pipes={
            "main": line("a", "b", 40e3, segments=4),
            "loop": line("a", "b", 60e3, segments=3, open=Profile([0, 2400], [1, 0], None, "step")),
            "tail": line("j", "c", 10e3, segments=2),
        },
        regulators={"gate": {"from": "b", "to": "j", "outlet_pressure": 46e5, "max_flow": 35.0}},
        storages={"cavern": cavern | {"max_withdrawal": [[60e5, 0.0], [140e5, 18.0]]}},
        leaks={
            "hole": {"pipe": "main", "at": 13e3, "diameter": 0.03},
            "vent": {"node": "c", "diameter": 0.02, "open": opening},
        },
    ).with_(**tables)
