"""The model `real` of docs/model.md and docs/stations.md, written afresh and integrated by CVODES.

It takes only the numbers of a case from gasfmu. It knows Papay's Z, Hofer's friction, constant
supplies and profiles that jump.
"""

import math
from collections import Counter, defaultdict
from itertools import pairwise

import casadi as ca
import numpy as np

RS, T, ETA, PC, TC, KAPPA = 447.8, 288.15, 1e-5, 45.9e5, 188.5, 1.3
GAS = {
    "equation_of_state": "papay",
    "specific_gas_constant": RS,
    "temperature": T,
    "viscosity": ETA,
    "critical_pressure": PC,
    "critical_temperature": TC,
    "isentropic_exponent": KAPPA,
}
PN, TN, G = 101325.0, 273.15, 9.80665


def density(p, t=T):
    z = 1 - 3.52 * (p / PC) * math.exp(-2.26 * t / TC)
    z += 0.274 * (p / PC) ** 2 * math.exp(-1.878 * t / TC)
    return p / (z * RS * t)


RHO_N = density(PN, TN)


def clip(x, low, high):
    return ca.fmin(ca.fmax(x, low), high)


def friction_loss(q, rho, length, diameter, roughness):
    """Darcy and Weisbach's, with a smooth step from the laminar law to Hofer's."""
    flux = RHO_N * q / (math.pi / 4 * diameter**2)
    reynolds = ca.fmax(ca.fabs(flux) * diameter / ETA, 2000)
    inner = 4.518 / reynolds * ca.log10(reynolds / 7) + roughness / (3.71 * diameter)
    turbulent = (2 * ca.log10(inner)) ** -2 * flux * ca.fabs(flux)
    laminar, s = 64 * ETA / diameter * flux, clip((reynolds - 2000) / 300, 0, 1)
    return (laminar + (3 * s**2 - 2 * s**3) * (turbulent - laminar)) * length / (2 * diameter * rho)


def device_flow(kind, v, pa, pb):
    r = v["resistance"]
    if kind == "valves":
        return v["open"] * (pa - pb) / r
    if kind == "check_valves":
        return ca.fmax(pa - pb, 0) / r
    if kind == "regulators":
        return ca.fmax(ca.fmin(pa, v["outlet_pressure"]) - pb, 0) / r
    if kind == "compressors":
        target = v["ratio"] * pa if "ratio" in v else v["outlet_pressure"]
        exponent = (KAPPA - 1) / KAPPA
        work = RHO_N * pa / density(pa) / exponent * ((pb / pa) ** exponent - 1) / 0.8
        most = v["max_power"] / ca.fmax(work, 1e-3)
        return v["running"] * clip((clip(target, pa, 5 * pa) - pb) / r, 0, most)
    if "pressure_loss" in v:
        return (pa - pb - clip(pa - pb, -v["pressure_loss"], v["pressure_loss"])) / r
    area = math.pi / 4 * v["diameter"] ** 2
    drag = v["drag_factor"] * RHO_N**2 / (2 * area**2 * density(ca.fmax(pa, pb)))
    return 2 * (pa - pb) / (r + ca.sqrt(r**2 + 4 * drag * ca.fabs(pa - pb)))


class Reference:
    """The states are the free pressures and the flows of the segments."""

    def __init__(self, case):
        self.case, self.profiles, self.signals = case, [], []
        self.lightness = ca.SX.sym("lightness")
        self.p = {name: x.pressure or ca.SX.sym(name) for name, x in case.nodes.items()}
        self.volume, self.gain = Counter(), defaultdict(float)
        self.q, self.accelerations = [], []
        for element in case.elements.values():
            v = {key: self.signal(x) for key, x in element.values.items()}
            if element.kind == "pipes":
                self.add_pipe(element, v)
            else:
                q = device_flow(element.kind, v, self.p[element.a], self.p[element.b])
                self.carry(element.a, element.b, q)
        for name, node in case.nodes.items():
            # The factor is 1 in any run. It keeps a load from emptying a node that is being filled.
            self.gain[name] -= self.signal(node.demand) * ca.fmin(2 * self.p[name] / PN, 1)
        free = {name: p for name, p in self.p.items() if isinstance(p, ca.SX)}
        rates = [
            self.gain[name] * RHO_N / ((self.volume[name] or 1) * ca.gradient(density(p), p))
            for name, p in free.items()
        ]
        self.names = list(free)
        self.ode = {
            "x": ca.vertcat(*free.values(), *self.q),
            "p": ca.vertcat(self.lightness, *self.signals),
            "ode": ca.vertcat(*rates, *self.accelerations),
        }

    def signal(self, value):
        if not hasattr(value, "times"):
            return value
        self.profiles.append(value)
        self.signals.append(ca.SX.sym("signal"))
        return self.signals[-1]

    def carry(self, a, b, q):
        self.gain[a] -= q
        self.gain[b] += q

    def add_pipe(self, pipe, v):
        count, area = pipe.segments, math.pi / 4 * v["diameter"] ** 2
        length = v["length"] / count
        rise = (self.case.nodes[pipe.b].height - self.case.nodes[pipe.a].height) / count
        inner = [f"{pipe.name}/{i}" for i in range(1, count)]
        self.p |= {name: ca.SX.sym(name) for name in inner}
        for a, b in pairwise([pipe.a, *inner, pipe.b]):
            pa, pb, q = self.p[a], self.p[b], ca.SX.sym("q")
            rho = density(2 / 3 * (pa + pb - pa * pb / (pa + pb)))
            loss = friction_loss(q, rho, length, v["diameter"], v["roughness"]) + G * rise * rho
            self.q.append(q)
            self.accelerations.append(self.lightness * (pa - pb - loss) * area / (RHO_N * length))
            self.volume.update({a: length * area / 2, b: length * area / 2})
            self.carry(a, b, q)

    def integrate(self, x, start, times, lightness=1.0, abstol=1e-7):
        """The states at the `times`, under the signals that hold from `start` on."""
        held = [own.values[np.searchsorted(own.times, start, "right") - 1] for own in self.profiles]
        options = {"reltol": 1e-10, "abstol": abstol, "max_num_steps": 200_000}
        solver = ca.integrator("run", "cvodes", self.ode, 0.0, list(times - start), options)
        return solver(x0=x, p=[lightness, *held])["xf"].full().T

    def steady(self):
        """The network fills from below with next to no inertia. So nothing overshoots, and an idle
        part ends at the limit that it has as its load goes to zero."""
        empty = np.r_[np.full(len(self.names), PN / 2), np.zeros(len(self.q))]
        return self.integrate(empty, 0.0, np.array([1e7]), lightness=1e5, abstol=1e-3)[-1]

    def pressures(self, times):
        """The pressure of each of the case's free nodes at the `times`, which begin with 0."""
        jumps = {t for own in self.profiles for t in own.times if t < times[-1]}
        x = self.steady()
        rows = [x]
        for start, end in pairwise(sorted({0.0, *jumps, times[-1]})):
            inside = times[(times > start) & (times <= end)]
            found = self.integrate(x, start, np.union1d(inside, [end]))
            x = found[-1]
            rows += list(found[: len(inside)])
        columns = dict(zip(self.names, np.transpose(rows), strict=False))
        return {name: column for name, column in columns.items() if name in self.case.nodes}
