"""One outage as a piece of work for a worker."""

import hashlib
import math
import pickle
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ...case.case import Case
from ...components.device import TRICKLE
from ...errors import CaseError
from ...report.summary import Summary, Violation
from ...simulation.driver import Driver
from ...simulation.results import Results
from ...simulation.snapshot import Snapshot
from ..sweep.curtailment import losses
from ..sweep.job import Job
from ..sweep.outcome import Figures


@dataclass(frozen=True, kw_only=True)
class OutageJob(Job):
    values: Mapping[str, float]
    """What is set at the `time` of the outage."""
    time: float
    snapshot: Snapshot | None
    """The network at that time. Without one, the job runs the hours before it by itself."""

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"case": pickle.dumps(self.case)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, case=_read_case(state["case"]))

    def fingerprint(self) -> str:
        facts = super().fingerprint(), dict(self.values), self.time
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]

    def start(self, case: Case) -> Driver:
        driver = self._resumed(case, self.snapshot) if self.snapshot else self._rerun(case)
        for name, value in self.values.items():
            driver.system.write(name, value)
        return driver

    def _resumed(self, case: Case, snapshot: Snapshot) -> Driver:
        """A rule that would bring the element back sets the values of the outage instead."""
        targets = {x.target for rule in case.rules.values() for x in rule.actions}
        if case is self.case and targets.isdisjoint(self.values):
            return Driver(snapshot, saved_case=case)
        content = snapshot.to_dict()
        for name, fmu in content["case"].get("fmus", {}).items():
            if "path" in fmu:
                fmu["path"] = str(case.fmus[name].origin)
        for rule in content["case"].get("rules", {}).values():
            rule["set"] = {name: self.values.get(name, x) for name, x in rule["set"].items()}
        return Driver(Snapshot(content))

    def _rerun(self, case: Case) -> Driver:
        for name, rule in case.rules.items():
            if targets := [x.target for x in rule.actions if x.target in self.values]:
                raise CaseError(
                    f'{case.source}: rules.{name}: it sets "{targets[0]}", which can be kept out '
                    "only if every attached FMU can serialise its state; drop the rule or that FMU"
                )
        driver = Driver(case)
        driver.run(self.time)
        driver.begin_results_anew()
        return driver

    def figures(self, summary: Summary, results: Results) -> Figures:
        if not (figures := super().figures(summary, results)):
            return {}
        lost, firsts = losses(summary, results), dict[str, float]()
        for time, node in sorted(self._troubles(summary, results)):
            firsts.setdefault(node, max(time - self.time, 0.0))
        first = next(iter(firsts), None)
        return figures | {
            "survival_time": math.nan if first is None else firsts[first],
            "first_node": first,
            "unserved_energy": lost.energy,
            "unserved_by_node": lost.unserved,
        }

    def _troubles(self, summary: Summary, results: Results) -> Iterator[tuple[float, str]]:
        """The times at which nodes are curtailed or leave a bound."""
        case = summary.case
        nodes = {x: x for x in case.nodes} | {k: x.well.b for k, x in case.storages.items()}
        for event in summary.events:
            if event.event == "curtailed" and event.name in nodes:
                yield event.time, nodes[event.name]
        for name in case.nodes:
            if (column := f"{name}.unserved") in results and results[column][0] > TRICKLE:
                yield self.time, name
        for x in summary.violations():
            yield _crossing(x, results, summary.case.simulation.step), x.node


@lru_cache(maxsize=1)
def _read_case(packed: bytes) -> Case:
    """All jobs of a study have the same case, which a worker reads once."""
    case: Case = pickle.loads(packed)
    return case


def _crossing(violation: Violation, results: Results, step: float) -> float:
    """A violation is seen at the end of an inner step. Where that is a whole step between two rows,
    the pressure is smooth, and the time is interpolated."""
    time, row = results.time, int(np.searchsorted(results.time, violation.first_time))
    if violation.unit != "Pa" or not 0 < row < len(time) or time[row] != violation.first_time:
        return violation.first_time
    before, after = results[f"{violation.node}.p"][row - 1 : row + 1] - violation.limit
    if time[row] - time[row - 1] > step * (1 + 1e-9) or before * after >= 0:
        return violation.first_time
    return float(time[row] - (time[row] - time[row - 1]) * after / (after - before))
