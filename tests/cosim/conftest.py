"""FMUs that gasfmu's packaging did not build."""

import subprocess
import sys
import zipfile

import pytest
from lxml import etree

SLAVE = '''
import ctypes
from pythonfmu import Boolean, Fmi2Slave, Integer, Real, String
from pythonfmu import Fmi2Causality as C, Fmi2Variability as V
from pythonfmu.enums import Fmi2Status

ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))


class Burner(Fmi2Slave):
    """Burns gain × pressure, counts its steps, and says whether the pressure is high."""

    def __init__(self, **options):
        super().__init__(**options)
        self.p = self.fuel = self.bare = self.integral = 0.0
        self.gain, self.limit, self.fail_at, self.label = 0.2, 48.0, 1e99, ""
        self.steps, self.stages, self.on, self.high = 0, 1, True, False
        for name in ("gain", "limit", "fail_at"):
            self.register_variable(Real(name, causality=C.parameter, variability=V.fixed))
        self.register_variable(String("label", causality=C.parameter, variability=V.fixed))
        self.register_variable(Real("p", causality=C.input))
        self.register_variable(Integer("stages", causality=C.input, variability=V.discrete))
        self.register_variable(Boolean("on", causality=C.input, variability=V.discrete))
        for name in ("fuel", "bare", "integral"):
            self.register_variable(Real(name, causality=C.output))
        self.register_variable(Integer("steps", causality=C.output, variability=V.discrete))
        self.register_variable(Boolean("high", causality=C.output, variability=V.discrete))

    def exit_initialization_mode(self):
        self.fuel = self.bare = self.gain * self.p * self.stages * self.on
        self.high = self.p > self.limit

    def do_step(self, time, h):
        if time >= self.fail_at:
            self.log("flame out in " + self.label, Fmi2Status.error)
            return False
        if self.label == "sooty":
            self.log("the flame is sooty", Fmi2Status.warning)
        self.exit_initialization_mode()
        self.steps += 1
        self.integral += h * self.p
        return True
'''
UNITS = {"bar": {"kg": "1", "m": "-1", "s": "-2", "factor": "1e5"}, "kg/s": {"kg": "1", "s": "-1"}}


def rewrite(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            if (content := change(name, old.read(name))) is not None:
                new.writestr(name, content)
    return target


def with_units(name, content, rolls_back):
    if name != "modelDescription.xml":
        return content
    root = etree.fromstring(content)
    for flag in ("canGetAndSetFMUstate", "canSerializeFMUstate"):
        root.find("CoSimulation").set(flag, str(rolls_back).lower())
    root.insert(1, definitions := etree.Element("UnitDefinitions"))
    for unit, base in UNITS.items():
        etree.SubElement(etree.SubElement(definitions, "Unit", name=unit), "BaseUnit", base)
    for variable, unit in (("p", "bar"), ("limit", "bar"), ("fuel", "kg/s")):
        root.find(f".//ScalarVariable[@name='{variable}']/Real").set("unit", unit)
    return etree.tostring(root)


@pytest.fixture
def variant(burners, tmp_path):
    """Makes a burner with other attributes for some of its variables, and other libraries."""

    def make(library=None, **attributes):
        def change(name, content):
            if name != "modelDescription.xml":
                return library if library and name.startswith("binaries/") else content
            root = etree.fromstring(content)
            for variable, changes in attributes.items():
                element = root.find(f".//ScalarVariable[@name='{variable}']")
                for key, value in changes.items():
                    (element if key == "variability" else element[0]).set(key, value)
            return etree.tostring(root)

        return rewrite(burners["rolling"], tmp_path / "variant.fmu", change)

    return make


@pytest.fixture(scope="session")
def burners(tmp_path_factory):
    """One that can roll back, one that cannot, and one for Windows only."""
    folder = tmp_path_factory.mktemp("burners")
    (folder / "burner.py").write_text(SLAVE, encoding="utf-8")
    build = [sys.executable, "-m", "pythonfmu", "build", "-f", "burner.py"]
    subprocess.run(build, cwd=folder, check=True)
    changes = {
        "rolling": lambda *entry: with_units(*entry, rolls_back=True),
        "forward": lambda *entry: with_units(*entry, rolls_back=False),
        "windows": lambda name, content: None if name.endswith(".so") else content,
    }
    return {k: rewrite(folder / "Burner.fmu", folder / f"{k}.fmu", x) for k, x in changes.items()}
