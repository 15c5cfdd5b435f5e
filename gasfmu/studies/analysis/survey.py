"""The standard set of findings, which the report shows and the CSV files hold."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from ...values.profile import Array
from .analysis import Analysis
from .linear import Linearization
from .structure import PortHamiltonian

if TYPE_CHECKING:
    import pandas as pd

MODES = 10
"""The number of modes that are listed."""
RESPONSES = 4
"""The number of outputs whose frequency response is shown."""
FREQUENCIES = 120
"""The number of intervals into which the five decades of a frequency response are divided."""


@dataclass(frozen=True)
class Survey:
    analysis: Analysis
    structure: PortHamiltonian
    linear: Linearization
    pi_equivalents: "pd.DataFrame"
    passivity: "pd.DataFrame"
    devices: "pd.DataFrame"
    modes: "pd.DataFrame"
    excited: str
    """The input of the frequency response."""
    omega: Array
    responses: dict[str, Array]

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        """The response is to the largest load, of the pressures that it moves most.

        A network of supplies alone shows that of their flows to the first one's pressure.
        """
        linear = analysis.linearize()
        modes = linear.modes(MODES)
        loads = {
            name: abs(value)
            for name, value in zip(linear.inputs, linear.u, strict=True)
            if name.endswith(".injection")
        }
        excited = max(loads, key=loads.__getitem__, default=linear.inputs[0])
        pressures = [name for name in linear.outputs if name.endswith(".p")]
        rates = np.hypot(modes["real"], modes["imag"])
        lowest = np.floor(np.log10(min(rates[rates > 0], default=1e-3))) - 2
        omega = np.logspace(lowest, lowest + 5, FREQUENCIES + 1)
        watched = pressures or list(linear.outputs)
        gains = abs(analysis.linearize(excited, watched).frequency_response(omega[:1])).ravel()
        outputs = [watched[i] for i in np.argsort(-gains, kind="stable")[:RESPONSES]]
        response = analysis.linearize(excited, outputs).frequency_response(omega)[:, 0]
        return cls(
            analysis,
            analysis.port_hamiltonian(),
            linear,
            analysis.pi_equivalents(),
            analysis.passivity(),
            analysis.devices(),
            modes,
            excited,
            omega,
            dict(zip(outputs, response, strict=True)),
        )

    def tables(self) -> dict[str, "pd.DataFrame"]:
        import pandas as pd

        state, response = self.analysis.state, {}
        for name, values in self.responses.items():
            response[f"{name}/{self.excited} gain"] = abs(values)
            response[f"{name}/{self.excited} phase"] = np.unwrap(np.angle(values))
        return {
            "operating_point": pd.DataFrame({"value": state}).rename_axis("state"),
            "pi_equivalents": self.pi_equivalents,
            "passivity": self.passivity,
            **({"devices": self.devices} if len(self.devices) else {}),
            "modes": self.modes,
            "frequency_response": pd.DataFrame(response, pd.Index(self.omega, name="omega")),
        }
