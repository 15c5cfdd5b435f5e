"""One study for every framework: a compressor whose drive hangs on a weak pandapower grid."""

import numpy as np
from grids import feeder, pandapower, station_on_feeder

import gasfmu

STEP, STOP = 600, 7200


class Drive:
    """The most shaft power in MW that the grid allows, when the compressor takes `shaft` W."""

    def __init__(self):
        self.net = feeder()

    def voltage(self, time, shaft):
        power = shaft / 0.95e6
        self.net.load["p_mw"] = power, np.interp(time, [0, 3600], [1, 13])
        self.net.load["q_mvar"] = power * np.tan(np.arccos(0.9)), 0.0
        pandapower.runpp(self.net, numba=False, lightsim2grid=False)
        return self.net.res_bus.vm_pu[1]

    def limit(self, time, shaft):
        return 8 * float(np.clip((self.voltage(time, shaft) - STOPS) / (DERATES - STOPS), 0, 1))


DERATES, STOPS = 1.0, 0.8
"""So wide a band makes the loop contract, as a framework's plain iteration needs."""


def inside_gasfmu(folder):
    case = station_on_feeder(gasfmu.wrap_grid(feeder(), folder / "grid.fmu"), step=STEP)
    band = {"voltage_derate": DERATES, "voltage_stop": STOPS}
    return gasfmu.run(case.with_(fmus={"drive": {"parameters": band}}))
