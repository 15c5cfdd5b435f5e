"""Runs a case in any of the five back ends, and gives the outcome in one form."""

import warnings
from dataclasses import dataclass

import fmpy
from fmpy.fmi1 import FMICallException

import gasfmu

ENGINES = ("fmu-python", "fmu-native", "network-native")
EXPORTS = ("export-python", "export-native")
BACKENDS = ENGINES + EXPORTS
FMI_WARNING = 1


@dataclass(frozen=True)
class Outcome:
    """The result columns, the warning texts, and the failure text, which is empty after success."""

    columns: dict
    warnings: tuple = ()
    failure: str = ""


def run_engine(backend, case):
    """The outcome of `gasfmu.run`."""
    engine, runtime = backend.split("-")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gasfmu.RangeWarning)
        try:
            results = gasfmu.run(case, engine=engine, runtime=runtime)
        except gasfmu.SimulationError as error:
            return Outcome(dict(error.results or {}), failure=str(error))
    return Outcome(dict(results), results.warnings)


def run_fmu(path, inputs):
    """The outcome of a network FMU under FMPy. Only what the FMU logs counts as a text."""
    warned, failed, columns = [], [], {}

    def logger(_environment, _instance, status, _category, message):
        if status >= FMI_WARNING:
            (warned if status == FMI_WARNING else failed).append(message.decode())

    try:
        rows = fmpy.simulate_fmu(path, start_values=inputs, debug_logging=True, logger=logger)
        columns = {name: rows[name] for name in rows.dtype.names}
    except FMICallException:
        if not failed:
            raise
    return Outcome(columns, tuple(warned), "\n".join(failed))


class Bench:
    """Exports and runs each case once in each back end, however many tests ask for it."""

    def __init__(self, folder):
        self._folder = folder
        self._fmus = {}
        self._outcomes = {}

    def outcome(self, backend, case, inputs=None):
        """`inputs` are set during initialisation, and need a network FMU."""
        key = (backend, repr(case.to_dict()), repr(inputs))
        if key not in self._outcomes:
            self._outcomes[key] = self._run(backend, case, inputs or {})
        return self._outcomes[key]

    def _run(self, backend, case, inputs):
        if backend in ENGINES:
            if inputs:
                raise ValueError("only a network FMU has inputs")
            return run_engine(backend, case)
        key = (backend, repr(case.to_dict()))
        if key not in self._fmus:
            path, runtime = self._folder / f"{len(self._fmus)}.fmu", backend.split("-")[1]
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", gasfmu.RangeWarning)
                    self._fmus[key] = gasfmu.export(case, "fmu", path, runtime=runtime)
            except gasfmu.SimulationError as error:
                return Outcome({}, failure=str(error))
        return run_fmu(self._fmus[key], inputs)
