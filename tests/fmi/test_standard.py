"""Rules of the FMI standards that a validation of the model description does not cover."""

import subprocess
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException


def test_the_sources_of_two_fmus_link_together(built, native, compile_c, tmp_path):
    """FMPy's header for FMI 2 ignores a prefix, so it is made to act as the standard's does."""
    version = native[-1]
    header = Path(fmpy.__file__).parent / f"c-code/fmi{version}Functions.h"
    pasting = "#define P(a, b) a##b\n#define Q(a, b) P(a, b)\n"
    pasting += "#define fmi2FullName(name) Q(FMI2_FUNCTION_PREFIX, name)"
    text = header.read_text("utf-8").replace("#define fmi2FullName(name) name", pasting)
    (tmp_path / header.name).write_text(text, "utf-8")
    sources = [built(native, name).folder / "sources/model.c" for name in ("Pipe", "Node")]
    flags = "-iquote", tmp_path, "-shared", "-fPIC", "-o", tmp_path / "both.so"
    compile_c(*flags, *sources, prefixed=True)
    symbols = subprocess.check_output(["nm", "-D", tmp_path / "both.so"], text=True).split()
    assert {f"{name}_fmi{version}DoStep" for name in ("Pipe", "Node")} <= set(symbols)


@pytest.mark.parametrize("logging", [False, True])
def test_fmi_3_logs_only_while_logging_is_on(built, logging):
    fmu, log = built("native3", "Node"), []
    instance = fmpy.fmi3.FMU3Slave(
        guid=fmu.description.guid, unzipDirectory=fmu.folder, modelIdentifier="Node"
    )
    instance.instantiate(loggingOn=logging, logMessage=lambda *call: log.append(call))
    with pytest.raises(FMICallException):
        instance.doStep(0, 1)
    instance.freeInstance()
    assert len(log) == logging


def test_a_step_beyond_the_stop_time_is_an_error(launch, native):
    node = launch(native, "Node")
    node.fmu.reset()
    if native == "native2":
        node.fmu.setupExperiment(stopTime=10)
    node.fmu.enterInitializationMode(**({"stopTime": 10} if native == "native3" else {}))
    node.fmu.exitInitializationMode()
    node.step(10)
    assert "stop time" in node.refuses(node.step, 1)


def test_a_python_fmu_states_its_needs_and_its_licences(built):
    folder = built("python", "Pipe").folder / "documentation"
    assert "Python 3.11" in (folder / "externalDependencies.txt").read_text()
    assert "NTNU" in (folder / "licenses/pythonfmu.txt").read_text()
    assert "pythonfmu.txt" in (folder / "licenses/license.txt").read_text()


@pytest.mark.parametrize(
    ("name", "values", "outlets"),
    [
        ("CheckValve", {}, [50e5]),
        ("Regulator", {"outlet_pressure": 45e5}, [45e5]),
        ("Resistor", {"pressure_loss": 2e5}, [48e5, 52e5]),
        ("Compressor", {"ratio": 1.1}, [50.05e5, 50.5e5, 55e5]),
    ],
)
def test_a_solver_gets_an_event_where_a_device_shuts(built, native, name, values, outlets):
    ramp = np.array([(0, 40e5), (100, 60e5)], dtype=[("time", float), ("pb", float)])
    found = fmpy.simulate_fmu(
        built(native, name).path,
        fmi_type="ModelExchange",
        solver="Euler",
        step_size=0.03,
        start_values=values,
        input=ramp,
        stop_time=100,
        output_interval=0.03,
        record_events=True,
    )
    times = found["time"][1:][np.diff(found["time"]) == 0]
    events = np.interp(times[(times > 0) & (times < 100)], *zip(*ramp, strict=True))
    distances = np.abs(events[:, None] - outlets)
    assert distances.min(axis=0).max() < 1500
    assert distances.min(axis=1).max() < 1500
