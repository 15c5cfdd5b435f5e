"""Built FMUs and a small driver. A test that takes `runtime` runs once for each kind of FMU."""

import json
import shutil
import subprocess
import sys
from functools import cache, partial
from pathlib import Path

import fmpy
import pytest
from cases import triangle
from fmpy import fmi2, fmi3
from fmpy.fmi1 import FMICallException

import gasfmu
from gasfmu.cache import cached_folder
from gasfmu.components import PiPipe
from gasfmu.fmi.archive import write_archive
from gasfmu.fmi.build import fmu_files
from gasfmu.fmi.flavour import Flavour

RUNTIMES = {
    "python": {},
    "native2": {"runtime": "native", "fmi": 2},
    "native3": {"runtime": "native", "fmi": 3},
}
"""The arguments of `gasfmu.build` for each kind of FMU."""
HOSTS = Path(__file__).parent / "hosts"
DISCARD, ERROR = 2, 3


class Instance:
    """One initialised instance, with its variables by name and its log as a list."""

    def __init__(self, folder, description, values):
        self.variables = {v.name: v for v in description.modelVariables}
        self.log = []
        self.fmi2 = description.fmiVersion == "2.0"
        self.fmu = (fmi2.FMU2Slave if self.fmi2 else fmi3.FMU3Slave)(
            guid=description.guid,
            unzipDirectory=str(folder),
            modelIdentifier=description.coSimulation.modelIdentifier,
            instanceName="test",
        )
        if self.fmi2:
            self._callbacks = callbacks = fmi2.fmi2CallbackFunctions()
            callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(self._note)
            callbacks.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(fmpy.calloc)
            callbacks.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(fmpy.free)
            self.fmu.instantiate(callbacks=callbacks, loggingOn=True)
        else:
            self.fmu.instantiate(logMessage=self._note, loggingOn=True)
        self.initialise(values)

    def _note(self, *arguments):
        self.log.append(arguments[-1].decode())

    def initialise(self, values):
        self.enter_initialisation(values)
        self.fmu.exitInitializationMode()

    def enter_initialisation(self, values):
        self.time = 0.0
        if self.fmi2:
            self.fmu.setupExperiment(startTime=self.time)
        self.set(values)
        self.fmu.enterInitializationMode()

    def set(self, values):
        for name, value in values.items():
            variable = self.variables[name]
            getattr(self.fmu, f"set{variable.type}")([variable.valueReference], [value])

    def __getitem__(self, name):
        variable = self.variables[name]
        return getattr(self.fmu, f"get{variable.type}")([variable.valueReference])[0]

    def outputs(self):
        return {name: self[name] for name, v in self.variables.items() if v.causality == "output"}

    def step(self, h):
        self.fmu.doStep(self.time, h)
        self.time += h

    def state_call(self, action, *arguments):
        """`get`, `set`, `free`, `serialize` or `deserialize`, which the versions spell apart."""
        name = f"{action}FMUState"
        if self.fmi2:
            name = f"{action.replace('deserialize', 'deSerialize')}FMUstate"
        return getattr(self.fmu, name)(*arguments)

    def discards(self, h):
        """Take a step that has to be discarded, and return the log."""
        return self._fails(DISCARD, self.step, h)

    def refuses(self, call, *arguments):
        """Make a call that has to return an error, and return the log."""
        return self._fails(ERROR, call, *arguments)

    def _fails(self, status, call, *arguments):
        with pytest.raises(FMICallException) as failure:
            call(*arguments)
        assert failure.value.status == status
        return "\n".join(self.log)


class Built:
    """One FMU: its archive, its unpacked folder and its description."""

    def __init__(self, path):
        self.path = path
        self.folder = Path(fmpy.extract(path, path.with_suffix("")))
        self.description = fmpy.read_model_description(path)
        self.references = {v.name: v.valueReference for v in self.description.modelVariables}


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """`built(runtime, name)` gives a `Built`, which is made once.

    Besides the components there are `PiPipe4`, with four segments, and `triangle`, the benchmark.
    """

    @cache
    def components(runtime):
        shared = cached_folder(f"built-{runtime}", partial(gasfmu.build, **RUNTIMES[runtime]))
        own = shutil.copytree(shared, tmp_path_factory.mktemp(runtime) / "fmus")
        return {path.stem: path for path in own.glob("*.fmu")}

    @cache
    def find(runtime, name):
        options = RUNTIMES[runtime]
        if name == "triangle":
            path = tmp_path_factory.mktemp(name) / "triangle.fmu"
            return Built(
                gasfmu.export(triangle(), "fmu", path, **({"runtime": "python"} | options))
            )
        if name == "PiPipe4":
            files = fmu_files(PiPipe(segments=4), Flavour(**options))
            return Built(write_archive(tmp_path_factory.mktemp(name) / "PiPipe.fmu", files))
        return Built(components(runtime)[name])

    return find


@pytest.fixture(scope="session", params=RUNTIMES)
def runtime(request):
    return request.param


@pytest.fixture(scope="session", params=["native2", "native3"])
def native(request):
    return request.param


@pytest.fixture
def launch(built):
    """`launch(runtime, name, values)` gives an `Instance` that is freed after the test."""
    instances = []

    def create(runtime, name, values=None):
        fmu = built(runtime, name)
        instances.append(Instance(fmu.folder, fmu.description, values or {}))
        return instances[-1]

    yield create
    for instance in instances:
        instance.fmu.freeInstance()


@pytest.fixture
def start(launch, runtime):
    """`start(name, values)` is `launch` for each kind of FMU in turn."""
    return partial(launch, runtime)


@pytest.fixture
def host(tmp_path):
    """`host(script, job, *python_flags)` runs a script of hosts/ in a process of its own."""

    def run(script, job, *flags):
        answer = tmp_path / "answer.json"
        done = subprocess.run(
            [sys.executable, *flags, HOSTS / script, answer],
            input=json.dumps(job, default=str),
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(answer.read_text())

    return run


@pytest.fixture(scope="session")
def compile_c():
    """`compile_c(*arguments)` runs a compiler that finds the FMI headers."""

    def run(*arguments, compiler=("cc",), prefixed=False):
        headers = Path(fmpy.__file__).parent / "c-code"
        command = [*compiler, "-std=c99", f"-I{headers}", *arguments, "-lm"]
        if not prefixed:
            command.append("-DFMI3_OVERRIDE_FUNCTION_PREFIX")
        done = subprocess.run(command, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stderr

    return run
