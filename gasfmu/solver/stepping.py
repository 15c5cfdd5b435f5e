"""Newton's method, the time scheme and the choice of steps, for any implicit problem.

The network engine, the master and the Python FMUs all step with this module. It needs the
standard library alone, since it travels inside the FMUs. c/stepping.c is its twin in C.
"""

import math
from enum import IntEnum

GAMMA = 1 - math.sqrt(0.5)
MAX_ROUNDS = 80
PATIENCE = 6
"""From this round on, Newton's updates are shortened while they swing to and fro. That breaks a
cycle over the steep blend from laminar to turbulent friction, or over a device's mode."""
RECOVERY = 1.5
"""The factor by which shortened updates grow again."""
SAFETY, MOST_GROWTH, MOST_SHRINKING = 0.9, 4.0, 0.1
LONGEST_STEP = 1e9


class Trouble(IntEnum):
    not_finite = 1
    not_converged = 2
    collapsed = 3


class StepFailure(Exception):
    """A step did not work out; a shorter one may. In a network, `node` is where it went wrong."""

    def __init__(self, trouble: Trouble, node: int = 0) -> None:
        super().__init__(trouble.name)
        self.trouble, self.node = trouble, node


class Iteration:
    """Equations that are solved by Newton's method."""

    def propose(self) -> float:
        """Work out the next update, and return its size in tolerances. Raises StepFailure."""
        raise NotImplementedError

    def reverses(self) -> bool:
        """Whether that update points against the one for which this was last asked."""
        raise NotImplementedError

    def move(self, share: float) -> None:
        """Apply a share of that update."""
        raise NotImplementedError

    def iterate(self) -> bool:
        """Update until an update is within the tolerances, and say whether one was."""
        share = 1.0
        for count in range(MAX_ROUNDS):
            if self.propose() <= 1:
                self.move(1.0)
                return True
            if count >= PATIENCE:
                swings = self.reverses() and count > PATIENCE
                share = share / 2 if swings else min(RECOVERY * share, 1.0)
            self.move(share)
        return False


class Stepper:
    """States that move through time by Alexander's two-stage SDIRK method, which has second order
    and is L-stable.

    The method extrapolates from its first stage, and so overshoots where something switches.
    Such a step is taken again as a *damped* one, of implicit Euler, which cannot overshoot.
    """

    proposal = LONGEST_STEP
    """How long the next step may be."""

    def solve(self, h: float, theta: float, at: float) -> float:
        """Solve implicitly for the stage at θ·h, and carry the states on to h at its rates.

        The stage lies `at` seconds into the step. Returns, in tolerances, how far it is from
        the straight line through the two stages before it. Raises StepFailure.
        """
        raise NotImplementedError

    def restart(self) -> None:
        """Go back to the beginning of the step."""
        raise NotImplementedError

    def switched(self) -> bool:
        """Whether something has changed its mode since the beginning of the step."""
        return False

    def take(self, h: float, damped: bool) -> float:
        """Try one step, and return the error of a first-order method over it, in tolerances."""
        if damped:
            return self.solve(h, 1.0, h) / 2
        self.solve((1 - GAMMA) * h, GAMMA / (1 - GAMMA), GAMMA * h)
        return self.solve(GAMMA * h, 1.0, h)

    def controlled_step(
        self, room: float, floor: float, shortest: float, damping: float = 0.0
    ) -> float:
        """Take one of several equal steps that fill `room`, and return its length.

        A step that is not accurate is shortened, but not below `floor`. One that fails is halved,
        and at `shortest` its StepFailure is raised. With `damping`, the step is a damped one of
        that length at most, whatever its error.
        """
        limit, damped = damping or self.proposal, damping > 0
        while True:
            h = room / max(math.ceil(room / limit - 1e-6), 1)
            try:
                error = self.take(h, damped)
            except StepFailure:
                self.restart()
                if h <= shortest:
                    raise
                limit = self.proposal = h / 2
                continue
            if damping:
                return h
            ideal = max(SAFETY * h / math.sqrt(error + 1e-12), floor)
            if error > 1 and min(h, limit) > floor:
                limit = self.proposal = max(ideal, MOST_SHRINKING * h)
                damped = False
            elif damped or not self.switched():
                self.proposal = min(ideal, MOST_GROWTH * max(h, self.proposal), LONGEST_STEP)
                return h
            else:
                damped = True
            self.restart()
