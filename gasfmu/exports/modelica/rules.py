"""A case's rules as Modelica expressions: what each watches, and the values that they set."""

from collections import defaultdict
from collections.abc import Mapping

from ...case.names import inputs
from ...case.rules import Rule
from ...errors import CaseError
from ...mesh.mesh import Mesh
from . import syntax
from .names import Names

_LOADS = ("demand", "injection")
_OF_ELEMENTS = ("p", "q", "stored", "lost", "power", "T", "heat", "cooling")
"""The result columns that the library's classes have too."""


class RuleLogic:
    """`names` has the rules' instances. Raises CaseError for a rule that the model cannot carry."""

    def __init__(self, mesh: Mesh, names: Names) -> None:
        self._mesh, self._case = mesh, mesh.case
        self.names = {name: names.new(name) for name in mesh.case.rules}
        self._actions: dict[tuple[str, str], list[tuple[str, float]]] = defaultdict(list)
        """For each input by its owner in the mesh, the rules that set it and their values."""
        known = inputs(case := mesh.case)
        for rule in case.rules.values():
            for action in rule.actions:
                owner, variable, gas = known[action.target]
                if gas:
                    raise self._refusal(rule, f'sets the share "{action.target}"')
                if case.gases and variable.name in _LOADS:
                    basis = case.nodes[owner].bases[_LOADS.index(variable.name)]
                    if action.value and action.basis != basis:
                        raise self._refusal(rule, f'gives "{action.target}" another kind of unit')
                valves = mesh.wiring.valves if variable.name == "open" else {}
                for name in valves.get(owner, (owner,)):
                    self._actions[name, variable.name].append((self.names[rule.name], action.value))

    def _refusal(self, rule: Rule, what: str) -> CaseError:
        return CaseError(
            f"{self._case.source}: rules.{rule.name}: a Modelica export cannot carry a rule that "
            f"{what}; export with --to fmu, whose FMU acts on every rule"
        )

    def sets(self, owner: str, key: str) -> bool:
        return (owner, key) in self._actions

    def value(self, owner: str, key: str, given: str, *, switch: bool = False) -> str:
        """That of the rule that fired last, or else `given`. Of two at once, the later one wins."""
        actions, branches = self._actions.get((owner, key), []), []
        for i, (rule, value) in reversed(list(enumerate(actions))):
            rivals = (f" and {rule}.last_firing >= {x}.last_firing" for x, _ in actions[:i])
            text = syntax.boolean(value) if switch else syntax.number(value)
            branches.append(f"if {rule}.fired{''.join(rivals)} then {text}\n      else ")
        return "".join(branches) + given

    def modifiers(self, rule: Rule, instances: Mapping[str, str]) -> dict[str, str]:
        """Those of a Components.Rule. `instances` has the model's name for each of the mesh's."""
        watched = self._column(rule, instances)
        if rule.is_rate:
            owner, _, end = rule.when.rpartition(".")
            is_state = end == "p" and self._mesh.junctions[owner].pressure is None
            if self._case.gases or self._case.heat or not is_state:
                raise self._refusal(rule, f'watches the rate of "{rule.when}"')
            watched = f"der({watched})"
        relation = ">" if rule.sign > 0 else "<"
        return {
            "condition": f"{watched} {relation} {syntax.number(rule.threshold)}",
            "wait": syntax.number(rule.delay),
            "once": syntax.boolean(rule.once),
        }

    def _column(self, rule: Rule, instances: Mapping[str, str]) -> str:
        case = self._case
        if rule.when == "linepack" and case.gases:  # That model leaves out the gas at a supply.
            raise self._refusal(rule, "watches the linepack of tracked gases")
        if rule.when in ("time", "linepack"):
            return rule.when
        for number, gas in enumerate(case.gases, 1):
            owner = rule.when.removesuffix(f".share.{gas}")
            if owner != rule.when and (owner in case.nodes or owner in case.storages):
                return f"{instances[owner]}.share[{number}]"
        owner, _, end = rule.when.rpartition(".")
        if end in ("unserved", "unserved_volume"):
            return f"{instances[self._mesh.wiring.curtailments[owner]]}.{end}"
        if owner in case.nodes:
            is_there = end != "q" or case.nodes[owner].pressure is not None
        else:
            is_there = owner in self._mesh.elements and end in _OF_ELEMENTS
        if not is_there:
            raise self._refusal(rule, f'watches "{rule.when}"')
        return f"{instances[owner]}.{end}"
