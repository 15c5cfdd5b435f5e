"""The sources of set-points in an SSP archive, whose hosts connect only like types and units."""

from dataclasses import dataclass
from typing import ClassVar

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


@dataclass(frozen=True)
class RatioSource(FlowSource):
    """A plain number, such as a ratio or a share.

    `signal` picks the parameter `y_set`, the input `y_in`, or the table, which is held
    beyond its ends.
    """

    unit: ClassVar[str] = "1"

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (output("y", self.unit, "The value"), *self._signal_variables("y", self.unit, 0))

    def outputs(self, v: Values) -> Formulas:
        return {"y": self._signal(v, "y")}


@dataclass(frozen=True)
class PowerSource(RatioSource):
    """A power, such as a compressor's limit.

    `signal` picks the parameter `y_set`, the input `y_in`, or the table, which is held
    beyond its ends.
    """

    unit: ClassVar[str] = "W"


@dataclass(frozen=True)
class TemperatureSource(RatioSource):
    """A temperature, such as that of a feed or of the ground.

    `signal` picks the parameter `y_set`, the input `y_in`, or the table, which is held
    beyond its ends.
    """

    unit: ClassVar[str] = "K"


@dataclass(frozen=True)
class TransferSource(RatioSource):
    """A heat transfer coefficient.

    `signal` picks the parameter `y_set`, the input `y_in`, or the table, which is held
    beyond its ends.
    """

    unit: ClassVar[str] = "W/(m2.K)"
