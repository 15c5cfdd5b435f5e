"""The gas that curtailment has cost a run, with loads told from feeds."""

import numpy as np

from ...report.summary import Summary
from ...simulation.results import Results


def curtailed_volumes(
    summary: Summary, results: Results
) -> tuple[dict[str, float], dict[str, float]]:
    """The standard m³ by node that loads did not get, and that feeds could not deliver, between the
    first row and the last. Nodes that lost none are left out."""
    loads, feeds = {}, {}
    for i, (name, node) in enumerate(summary.case.nodes.items()):
        if (column := f"{name}.unserved_volume") not in results:
            continue
        lost = np.diff(results[column])
        if node.curtail_below is None or node.curtail_above is None:
            is_load = np.full(len(lost), node.curtail_above is None)
        else:  # The pressure tells which of the two has acted.
            middle, pressure = (node.curtail_below + node.curtail_above) / 2, results[f"{name}.p"]
            is_load = (pressure[:-1] + pressure[1:]) / 2 < middle
            reach = (node.curtail_above - node.curtail_below) / 100
            if summary.highest[i] < node.curtail_above - reach:
                is_load[:] = True
            elif summary.lowest[i] > node.curtail_below + reach:
                is_load[:] = False
        loads[name], feeds[name] = float(lost[is_load].sum()), float(lost[~is_load].sum())
    return {k: x for k, x in loads.items() if x > 0}, {k: x for k, x in feeds.items() if x > 0}
