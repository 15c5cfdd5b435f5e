"""A made-up machine that follows the fan laws, with its closed forms.

With n in 1/s and Q in m³/s, its head is 5 n² − 1000 Q² J/kg, from 60 to 120 revolutions a second.
It surges at 7000 Q² and chokes at 1000 Q², which is at Q = n/40 and at Q = n/20.
"""

import gasfmu

INLET, C2, KAPPA, RHO_N = 50e5, 125e3, 1.3, 0.8
DENSITY = INLET / C2
GAS = {
    "preset": "methane",
    "temperature": C2 / 518.28 / 0.9,
    "specific_gas_constant": 518.28,
    "compressibility": 0.9,
    "isentropic_exponent": KAPPA,
    "standard_density": RHO_N,
    "calorific_value": 55.5e6,
}
NET_HEAT = 50.02e6 * RHO_N
"""That of a standard m³. A kilogram of methane has 50.0 MJ."""
FAN = {
    "min_speed": "3600 rpm",
    "max_speed": "7200 rpm",
    "head": [0, 0, 5e-3 / 3600, 0, 0, 0, -1, 0, 0],
    "efficiency": [0.8, 0, 0, 0, 0, 0, 0, 0, 0],
    "surge": [0, 0, 7],
    "choke": [0, 0, 1],
    "available_power": [15000, 0, 0, -200, 0, 0, 0, 0, 0],
    "fuel_power": [3000, 2.5, 0],
}
PISTON = {
    "min_speed": "120 rpm",
    "max_speed": "360 rpm",
    "swept_volume": "0.5 m3",
    "efficiency": 0.9,
}
POINTS = [
    [f"{60 * n} rpm", f"{3600 * n / k} m3/h", f"{(5 - 1000 / k**2) * n * n / 1e3} kJ/kg", "80 %"]
    for n in (60, 90, 120)
    for k in (40, 32, 25, 20)
]


def outlet(head):
    return INLET * (1 + head * (1 - 1 / KAPPA) / C2) ** (KAPPA / (KAPPA - 1))


def standard(flow):
    return flow * DENSITY / RHO_N


def station(flow, head, machine=FAN, **keys):
    """A supply, and a station that is asked for this flow at its inlet and this head."""
    entry = {"from": "a", "to": "b", "outlet_pressure": outlet(head), "machine": machine}
    return gasfmu.Case(
        gas=GAS,
        simulation={"stop": 600},
        nodes={"a": {"pressure": INLET}, "b": {"demand": standard(flow)}},
        compressors={"c": entry | keys},
    )


def line(demand, **keys):
    """A station between two pipes."""
    entry = {"from": "a", "to": "b", "outlet_pressure": 62e5, "machine": FAN}
    return gasfmu.Case(
        gas=GAS,
        simulation={"stop": "4 h", "step": 300},
        defaults={"diameter": 0.9, "roughness": 1e-5, "length": 8e3},
        nodes={"s": {"pressure": INLET}, "a": {}, "b": {}, "t": {"demand": demand}},
        pipes={"in": {"from": "s", "to": "a"}, "out": {"from": "b", "to": "t"}},
        compressors={"c": entry | keys},
    )


def stations_file(station="s", fuel=FAN["fuel_power"], ways=((("m1",),),)):
    """A .cs file with the machine twice, and a piston machine on an electric motor."""

    def numbers(**lists):
        return "".join(
            f'<{name}_coeff_{i} value="{x!r}"/>\n'
            for name, values in lists.items()
            for i, x in enumerate(values, 1)
        )

    def speeds(low, high):
        return f'<speedMin value="{low}" unit="per_min"/><speedMax value="{high}" unit="per_min"/>'

    turbo = speeds(3600, 7200) + numbers(
        n_isoline=FAN["head"],
        eta_ad_isoline=FAN["efficiency"],
        surgeline=FAN["surge"],
        chokeline=FAN["choke"],
    )
    configurations = "".join(
        f'<configuration confId="{i}">'
        + "".join(
            "<stage>" + "".join(f'<compressor id="{x}"/>' for x in stage) + "</stage>"
            for stage in stages
        )
        + "</configuration>"
        for i, stages in enumerate(ways, 1)
    )
    return f"""<compressorStations xmlns="http://gaslib.zib.de/CompressorStations">
<compressorStation id="{station}"><compressors>
<turboCompressor id="m1" drive="turbine">{turbo}</turboCompressor>
<turboCompressor id="m2" drive="turbine">{turbo}</turboCompressor>
<pistonCompressor id="m3" drive="motor">{speeds(120, 360)}
<operatingVolume unit="m_cube" value="0.5"/><maximalTorque unit="kNm" value="0"/>
<maximalCompressionRatio value="2"/><adiabaticEfficiency value="0.9"/></pistonCompressor>
</compressors><drives>
<gasTurbine id="turbine">{numbers(energy_rate_fun=fuel, power_fun=FAN["available_power"])}
</gasTurbine>
<electricMotor id="motor">{numbers(energy_rate_fun=[0.01, 0, 0], power_fun=[0, 30, 0])}
</electricMotor>
</drives><configurations>{configurations}</configurations></compressorStation>
</compressorStations>"""
