"""Runs an SSP archive in another tool's master.

Reads the job from stdin, and writes the watched values to the file named by its argument.
"""

import json
import os
import sys
import time
from pathlib import Path


def fmpy(path, step, every, rows, watch):
    """FMPy ignores an archive's bindings and starts all inputs at zero, so `bind` sets both."""
    from fmpy.ssp import simulation

    def bind(component, _):
        parameters = component.parameterBindings[0].parameterValues[0].parameters
        values = {parameter.name: json.loads(parameter.value) for parameter in parameters}
        for name, value in values.items():
            simulation.set_value(component, name, value)
        for connector in component.connectors:
            connector.value = values.get(connector.name, 0.0)

    simulation.set_parameters = bind
    stop = step * every * rows
    found = simulation.simulate_ssp(path, stop_time=stop, step_size=step, parameter_set=True)
    yield
    yield from found[watch][every - 1 :: every].tolist()


def libcosim(path, step, every, rows, watch):
    """Without a step, it takes the archive's."""
    from libcosimpy.CosimExecution import CosimExecution
    from libcosimpy.CosimObserver import CosimObserver

    execution = CosimExecution.from_ssp_file(path, step and round(step * 1e9))
    observer = CosimObserver.create_last_value()
    execution.add_observer(observer)
    places = []
    for instance, name in (column.split(".") for column in watch):
        index = execution.slave_index_from_instance_name(instance)
        references = {v.name.decode(): v.reference for v in execution.slave_variables(index)}
        places.append((index, [references[name]]))
    yield
    for _ in range(rows):
        if not execution.step(every):
            return
        yield [observer.last_real_values(*place)[0] for place in places]


def ecos(path, step, every, rows, watch):
    from ecospy import EcosSimulation

    simulation = EcosSimulation(step_size=step, ssp_path=path)
    assert simulation.init(parameter_set="initialValues")
    yield
    for _ in range(rows):
        simulation.step(every)
        yield [simulation.get_real(column.replace(".", "::")) for column in watch]


# Each host yields once when it has loaded the archive, and then its rows until it fails.
job = json.load(sys.stdin)
host = {"fmpy": fmpy, "libcosim": libcosim, "ecos": ecos}[job.pop("host")](**job)
next(host)
begin, rows = time.perf_counter(), []
for row in host:
    rows.append(row)
    seconds = time.perf_counter() - begin
Path(sys.argv[1]).write_text(json.dumps({"rows": rows, "seconds": seconds if rows else None}))
os._exit(0)  # Unloading pythonfmu's binaries from these hosts can abort the process.
