"""Newton's method, the time scheme and the choice of steps, for the states of one component.

It needs the standard library alone, since it travels inside the Python FMUs. The native FMUs and
the network solver have the same methods in solver/c/stepping.c.
"""

import math

from ...solver.scheme import (
    GAMMA,
    LONGEST_STEP,
    MAX_ROUNDS,
    MOST_GROWTH,
    MOST_SHRINKING,
    PATIENCE,
    RECOVERY,
    SAFETY,
)


class StepFailure(Exception):
    """A step did not work out; a shorter one may."""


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
    and is L-stable."""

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

    def take(self, h: float) -> float:
        """Try one step, and return the error of a first-order method over it, in tolerances."""
        self.solve((1 - GAMMA) * h, GAMMA / (1 - GAMMA), GAMMA * h)
        return self.solve(GAMMA * h, 1.0, h)

    def controlled_step(self, room: float, floor: float, shortest: float) -> float:
        """Take one of several equal steps that fill `room`, and return its length.

        A step that is not accurate is shortened, but not below `floor`. One that fails is halved,
        and at `shortest` its StepFailure is raised.
        """
        while True:
            h = room / max(math.ceil(room / self.proposal - 1e-6), 1)
            try:
                error = self.take(h)
            except StepFailure:
                self.restart()
                if h <= shortest:
                    raise
                self.proposal = h / 2
                continue
            ideal = max(SAFETY * h / math.sqrt(error + 1e-12), floor)
            if not (error > 1 and min(h, self.proposal) > floor):
                self.proposal = min(ideal, MOST_GROWTH * max(h, self.proposal), LONGEST_STEP)
                return h
            self.proposal = max(ideal, MOST_SHRINKING * h)
            self.restart()
