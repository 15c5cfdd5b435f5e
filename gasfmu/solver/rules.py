"""A case's rules as the tables of c/rules.c."""

from typing import Any

import numpy as np

from ..mesh.mesh import Mesh
from .columns import Columns
from .memory import MEMORY, TRACKING

CROSSING_TIME = 0.02
"""In seconds: a crossing is found within this time."""
CURTAILING_TIME = 0.2
"""In seconds: so is the first curtailment of each node."""
WATCHED_STEP = 30.0
"""In seconds: no inner step is longer while a rule can fire."""
QUICK_FIRING = 120.0
"""In seconds: a firing that follows the last one sooner than this is a quick one."""

RULE_FIELDS = ("column", "quality", "sign", "is_rate", "once", "first_action", "actions")
"""Of the C struct `Rule`. `quality` is the place among the tracked qualities, or −1."""


def rule_tables(mesh: Mesh, columns: Columns) -> dict[str, Any]:
    rules, rows, first = mesh.case.rules.values(), [], 0
    tracking = MEMORY.places(mesh.counts).tracking
    qualities = tracking.start + TRACKING.places(mesh.counts).quality.start
    for rule in rules:
        column = columns.names.index(rule.when)
        quality = max(columns.places[0, column] - qualities, -1)
        rows.append((column, quality, rule.sign, rule.is_rate, rule.once, first, len(rule.actions)))
        first += len(rule.actions)
    actions = [action for rule in rules for action in rule.actions]
    return {
        "rule": rows,
        "thresholds": [rule.threshold for rule in rules],
        "delays": [rule.delay for rule in rules],
        "action_places": action_places(mesh),
        "action_values": [action.value for action in actions],
        "action_bases": [action.basis for action in actions],
    }


def action_places(mesh: Mesh) -> Any:
    """Where the target of each action is among the signals, rule after rule."""
    targets = [action.target for rule in mesh.case.rules.values() for action in rule.actions]
    return np.array([mesh.slots[name].place for name in targets], int)
