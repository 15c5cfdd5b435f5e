"""The source of a Boolean set-point in an SSP archive, which cannot connect a Real to it."""

from dataclasses import dataclass

from ..components import FlowSource
from ..components.base import Formulas, Values
from ..components.device import is_on
from ..components.variables import Variable, output


@dataclass(frozen=True)
class Switch(FlowSource):
    """A Boolean signal that is true while its value is above one half.

    `signal` picks the parameter `on_set`, the input `on_in`, or the table, which is held
    beyond its ends. Connect `on` to an input such as a valve's `open`.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            output("on", "", "The switch is on", kind="boolean"),
            *self._signal_variables("on", "1", 0),
        )

    def outputs(self, v: Values) -> Formulas:
        return {"on": is_on(self._signal(v, "on"))}
