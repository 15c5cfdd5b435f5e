"""The components that carry heat beside the pipes, nodes and devices, in other tools.

Each is built for the gas of one case. They exchange temperatures, and balance enthalpies. The heat
of compression comes from a pressure that lags, so that no input's derivative is needed. The swell
that they give a Node is a line in the pressure along which the gas warms at once. Without that, the
lag would feed pressure waves.
"""

import math
from dataclasses import dataclass, field

from ..components.base import Balance, Component, Formulas, Values
from ..components.carriers import cell_gains
from ..components.device import BYPASS, is_on
from ..components.node import flow_inputs
from ..components.pipe import HEIGHTS
from ..components.variables import FLOW, MIX, PRESSURE, Variable, input_, output, parameter
from ..physics.algebra import Expr, clamp, larger, select, smaller
from ..physics.gas import SERIES_UNIT, Gas
from ..physics.heat import STEEL, HeatTable
from ..physics.pipe import GRAVITY
from .isobar import Isobar

MILD = 288.15
"""In K: every temperature of a lone component."""
SEEPAGE = 1e-6
"""In m³/s: an exchange that gives a node without flow the temperature of its pipes."""
TURNING = 1e-3
"""In m³/s: from this flow against it on, a device has the gas of its end b."""
LEAST_EXPONENT = 1.02
"""A compressor's isentropic exponent is at least this."""
_LAG = parameter("lag", "s", "Time in which it follows the pressure", 1, min=1e-3)
_GROUND = (
    input_("ground_temperature", "K", "Temperature of the surroundings", MILD, min=1),
    input_("heat_transfer", "W/(m2.K)", "Heat transfer per inner surface", 2, min=0),
)
_ENDS = (
    input_("q", FLOW, "Standard volume flow from a to b"),
    *(input_(f"p{end}", "Pa", f"Pressure at end {end}", PRESSURE) for end in "ab"),
    *(input_(f"T{end}", "K", f"Temperature of the node at {end}", MILD) for end in "ab"),
    *(output(f"out_{end}", "K", f"Temperature of gas that leaves at {end}") for end in "ab"),
    *HEIGHTS,
    _LAG,
)


def _line(stem: str, value: Expr, slope: Expr, p: Expr) -> Formulas:
    """The outputs for a swell that has this value and slope at `p`."""
    return {f"{stem}.swell": value - slope * p, f"{stem}.swell_slope": slope}


def _mix_outputs(stem: str, count: int) -> list[Variable]:
    return [output(x.name.replace("mix", stem), x.unit, x.description) for x in MIX[:count]]


@dataclass(frozen=True)
class HeatCarrier(Component):
    table: HeatTable = field(kw_only=True)
    gas: Gas = field(kw_only=True)

    def _at(self, p: Expr) -> Isobar:
        return Isobar(self.table, self.gas, p)

    def _climb(self, v: Values) -> Expr:
        """The enthalpy that the way from a to b takes."""
        return self.gas.rho_n * GRAVITY * (v.height_b - v.height_a)


@dataclass(frozen=True)
class HeatCells(HeatCarrier):
    """The heat of the gas and the wall in one pipe segment, in cells.

        d(m h − p V + wall T)/dt = q (h behind − h ahead) + heat_transfer A (ground − T)

    h is the enthalpy of the real gas with the energy of its height. The gas is the one that the
    FMU was built for. Connect `q` to the Pipe's flow, the outputs `mix.*` to its inputs, and each
    end to a HeatMixer.
    """

    cells: int = 16

    @property
    def _numbers(self) -> range:
        return range(1, self.cells + 1)

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            *_ENDS,
            *_GROUND,
            *_mix_outputs("mix", 4),
            *(x for end in "ab" for x in _mix_outputs(f"held_{end}", 2)),
            parameter("length", "m", "Length of the segment", 10e3, min=1e-3),
            parameter("diameter", "m", "Inner diameter", 0.6, min=1e-3),
            parameter("wall_thickness", "m", "Thickness of the steel wall", 0.01, min=0),
            *(parameter(f"T_start[{i}]", "K", "Initial temperature", MILD) for i in self._numbers),
            *(Variable("local", f"T[{i}]", "K", "Temperature of a cell") for i in self._numbers),
            *(Variable("local", f"p{end}_seen", "Pa", "The pressure, lagging") for end in "ab"),
        )

    def _wall(self, v: Values) -> Expr:
        """Its heat capacity for each m³ inside."""
        return 4 * STEEL * v.wall_thickness / v.diameter

    def start(self, v: Values) -> Formulas:
        cells = {f"T[{i}]": v[f"T_start[{i}]"] for i in self._numbers}
        return cells | {"pa_seen": v.pa, "pb_seen": v.pb}

    def _enthalpies(self, v: Values, state: Isobar) -> list[Expr]:
        """With the energy of the height above end a."""
        climb = self._climb(v) / self.cells
        return [state.enthalpy(v[f"T[{i}]"]).value + (i - 0.5) * climb for i in self._numbers]

    def balances(self, v: Values) -> dict[str, Balance]:
        state = self._at((v.pa_seen + v.pb_seen) / 2)
        rising = (v.pa - v.pa_seen + v.pb - v.pb_seen) / (2 * v.lag)
        enthalpies = self._enthalpies(v, state)
        forward = cell_gains(self._at(v.pa_seen).enthalpy(v.Ta).value, enthalpies)
        from_b = self._at(v.pb_seen).enthalpy(v.Tb).value + self._climb(v)
        backward = cell_gains(from_b, enthalpies[::-1])[::-1]
        volume, found = math.pi / 4 * v.diameter**2 * v.length / self.cells, {}
        for i, one, other in zip(self._numbers, forward, backward, strict=True):
            own = v[f"T[{i}]"]
            ground = 4 * v.heat_transfer / v.diameter * (v.ground_temperature - own)
            carried = select(v.q < 0, -v.q * other, v.q * one) / volume
            rate = carried + ground + state.compression(own) * rising
            found[f"T[{i}]"] = Balance(state.capacity(own) + self._wall(v), rate)
        return found | {f"{p}_seen": Balance(v.lag, v[p] - v[f"{p}_seen"]) for p in ("pa", "pb")}

    def outputs(self, v: Values) -> Formulas:
        p, cells = (v.pa_seen + v.pb_seen) / 2, [v[f"T[{i}]"] for i in self._numbers]
        state, mean = self._at(p), sum(cells) / self.cells
        (swell, slope), enthalpies = state.swell(mean), self._enthalpies(v, state)
        found = _line("mix", swell, slope, p)
        found |= {"mix.density": 1.0, "mix.viscosity": state.viscosity(mean)}
        for end, i, potential in (("a", 0, 0.0), ("b", -1, self._climb(v))):
            at = v[f"p{end}_seen"]
            found[f"out_{end}"] = self._at(at).temperature(enthalpies[i] - potential, cells[i])
            stiffening = state.stiffening(mean, self._wall(v))
            found |= _line(f"held_{end}", swell + slope * (at - p), stiffening, at)
        return found


@dataclass(frozen=True)
class HeatMixer(HeatCarrier):
    """The temperature at a node or a supply, where all that arrives mixes by enthalpy.

        (m + lag · inflow) dh/dt − V dp/dt = Σ inflow (its h − h) + heat_transfer A (ground − T)

    A is the surface of a sphere of its volume. The gas is the one that the FMU was built for. Give
    each port the flow that the Node has there, and the outputs of the HeatCells or the HeatLink at
    that end. Connect `store.*` to the Node's inputs `mix.*`.
    """

    size: int = 8

    @property
    def _ports(self) -> range:
        return range(1, self.size + 1)

    @property
    def variables(self) -> tuple[Variable, ...]:
        ports = self._ports
        return (
            input_("p", "Pa", "Absolute pressure", PRESSURE),
            input_("load", FLOW, "The demand with a minus sign"),
            input_("injection", FLOW, "The injection"),
            input_("held_back", FLOW, "The flow q of the node's Curtailment, if it has one"),
            input_("temperature", "K", "Temperature of what enters from outside", MILD, min=1),
            *_GROUND,
            *flow_inputs(self.size),
            *(input_(f"in{i}", "K", "Temperature of the gas that arrives", MILD) for i in ports),
            *(
                input_(x.name.replace("mix", f"held{i}"), x.unit, "From the HeatCells", x.default)
                for i in ports
                for x in MIX[:2]
            ),
            output("T", "K", "Temperature"),
            *_mix_outputs("store", 2),
            parameter("volume", "m3", "Volume besides that of the pipes", 0, min=0),
            *(parameter(f"half{i}", "m3", "Half the volume of the pipe there", 0) for i in ports),
            parameter("is_supply", "", "It feeds whatever its ports take", 0, kind="boolean"),
            parameter("T_start", "K", "Initial temperature", MILD, min=1),
            parameter("p_start", "Pa", "Initial pressure", PRESSURE, min=1),
            _LAG,
            Variable("local", "stored_swell", "1", "Swell of all that the Node stores, at 0 Pa"),
            Variable("local", "stored_rise", "1", "Its rise over 100 bar"),
            Variable("local", "p_seen", "Pa", "The pressure, lagging"),
        )

    def _stored(self, v: Values, p: Expr, temperature: Expr) -> Formulas:
        """The mean swell of its own volume and the pipes' halves."""
        state, volume = self._at(p), v.volume + 1e-30
        own = _line("own", state.swell(temperature).value, state.stiffening(temperature, 0.0), p)
        room = volume + sum(v[f"half{i}"] for i in self._ports)
        swell, slope = (
            volume * own[f"own.{x}"] + sum(v[f"half{i}"] * v[f"held{i}.{x}"] for i in self._ports)
            for x in ("swell", "swell_slope")
        )
        return {"stored_swell": swell / room, "stored_rise": slope * SERIES_UNIT / room}

    def start(self, v: Values) -> Formulas:
        return {"T": v.T_start, **self._stored(v, v.p_start, v.T_start), "p_seen": v.p_start}

    def balances(self, v: Values) -> dict[str, Balance]:
        fed = larger(v.load, 0.0) + larger(v.injection, 0.0) - larger(v.held_back, 0.0)
        taken = -sum(v[f"q{i}"] for i in self._ports)
        streams = [(larger(select(v.is_supply, taken, fed), 0.0), v.temperature)]
        for i in self._ports:
            seeping = select(v[f"half{i}"] > 0, SEEPAGE, 0.0)
            streams.append((larger(v[f"q{i}"], 0.0) + seeping, v[f"in{i}"]))
        state = self._at(v.p_seen)
        own, capacity = state.enthalpy(v.T)
        rate = sum(q * (state.enthalpy(x).value - own) for q, x in streams)
        rate += (
            v.heat_transfer * (36 * math.pi * v.volume**2) ** (1 / 3) * (v.ground_temperature - v.T)
        )
        rate += v.volume * state.compression(v.T) * (v.p - v.p_seen) / v.lag
        amount = v.volume * state.packing(v.T) + v.lag * (sum(q for q, _ in streams) + SEEPAGE)
        # The stored swell lags too, so that the Node's pressure depends on no input.
        stored = self._stored(v, v.p_seen, v.T)
        return {
            "T": Balance(amount * capacity, rate),
            **{name: Balance(v.lag, x - v[name]) for name, x in stored.items()},
            "p_seen": Balance(v.lag, v.p - v.p_seen),
        }

    def outputs(self, v: Values) -> Formulas:
        return {"store.swell": v.stored_swell, "store.swell_slope": v.stored_rise / SERIES_UNIT}


@dataclass(frozen=True)
class HeatLink(HeatCarrier):
    """What a valve, a station, a well or a leak does to the temperature of its gas.

        h(pb, out_b) = h(pa, Ta) + work − ρn g (height_b − height_a) + (heat − cooling)/q

    So gas is throttled unless it is given work. A preheater or a cooler then holds `out_b`. The gas
    is the one that the FMU was built for. Connect `q` and `work` to the device's `q` and
    `coupling.work`, the outputs `mix.*` to its inputs, and each end to a HeatMixer.
    """

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (
            *_ENDS,
            input_("work", "J/m3", "Enthalpy that a standard volume gains from a to b"),
            input_("preheat_to", "K", "Least temperature at b; 0 has no preheater", min=0),
            input_("cool_to", "K", "Greatest temperature at b; 0 has no cooler", min=0),
            input_("store_at", "K", "Temperature of gas that is put into a storage at a", min=0),
            BYPASS,
            output("heat", "W", "Heat that the preheater gives"),
            output("cooling", "W", "Heat that the cooler takes"),
            *_mix_outputs("mix", len(MIX)),
            parameter("compresses", "", "The device is a compressor", 0, kind="boolean"),
            parameter(
                "backward_start", "1", "1 if gas flows from b to a at the start", 0, min=0, max=1
            ),
            Variable("local", "backward", "1", "Share of the gas from b in the device, lagging"),
        )

    def start(self, v: Values) -> Formulas:
        return {"backward": v.backward_start}

    def balances(self, v: Values) -> dict[str, Balance]:
        return {"backward": Balance(v.lag, clamp(-v.q / TURNING, 0.0, 1.0) - v.backward)}

    def _exponent(self, v: Values) -> Expr:
        """The one that gives the true work is that at a third of the way."""
        if self.gas.is_liquid:
            return 1.0
        third = larger(v.pb / v.pa, 1.0) ** (1 / 3)
        warming = self._at(v.pa).isentrope(v.Ta)[1]
        exponent = self._at(v.pa * third).isentrope(v.Ta * third**warming)[0]
        ratio = larger(exponent, LEAST_EXPONENT) / self.gas.isentropic_exponent
        return select(v.compresses, ratio, 1.0)

    def outputs(self, v: Values) -> Formulas:
        a, b = self._at(v.pa), self._at(v.pb)
        free = a.enthalpy(v.Ta).value + v.work - self._climb(v)
        heat, cooling = (
            select(is_on(v.bypass), 0.0, select(x > 0, bound(b.enthalpy(x).value - free, 0.0), 0.0))
            for x, bound in ((v.preheat_to, larger), (v.cool_to, smaller))
        )
        back = a.temperature(b.enthalpy(v.Tb).value + self._climb(v), v.Tb)
        p, temperature = (v[f"{x}a"] + v.backward * (v[f"{x}b"] - v[f"{x}a"]) for x in "pT")
        return {
            "out_a": select(v.store_at > 0, v.store_at, back),
            "out_b": b.temperature(free + heat + cooling, v.Ta),
            "heat": larger(v.q, 0.0) * heat,
            "cooling": -larger(v.q, 0.0) * cooling,
            **_line("mix", *self._at(p).swell(temperature), p),
            **{"mix.density": 1.0, "mix.viscosity": 1.0, "mix.exponent": self._exponent(v)},
        }
