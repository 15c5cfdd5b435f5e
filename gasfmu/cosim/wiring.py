"""Resolves a case's connections, and works out the order in which its members step."""

from collections.abc import Callable, Sequence
from functools import partial
from graphlib import TopologicalSorter
from typing import NamedTuple

from ..components import GasPlant, PowerToGas
from ..components.coupler import CALORIFIC_VALUE
from ..components.variables import FLOW
from ..network import units
from ..network.attachments import Connection
from ..network.case import Case
from ..network.fields import Reader, suggest
from ..network.gases import basis_of_unit
from ..network.heights import pressure_height
from ..physics.atmosphere import air_pressure
from ..physics.blending import Basis
from .gas import GasNetwork
from .guest import Guest
from .ports import Endpoint, Scale, scale_of

Member = GasNetwork | Guest


class Link(NamedTuple):
    """input = factor × output + offset, both in SI where they have a unit."""

    source: Member
    output: str
    target: Member
    input: str
    continuous: bool
    factor: float
    offset: float
    switch: bool
    """Its input is Boolean, and on for all but zero."""
    local: Callable[[float], float] | None = None
    """Turns a value for the network's own gas into that for the gas at hand."""

    def value(self) -> float:
        value = self.factor * self.source.read(self.output) + self.offset
        value = self.local(value) if self.local else value
        return float(value != 0) if self.switch else value


class Party(NamedTuple):
    """Members that step in this order. With `torn` links they form a loop, which is iterated."""

    members: list[Member]
    torn: list[Link]


def full_name(member: Member, variable: str) -> str:
    return f"{member.name}.{variable}" if member.name else variable


def wire(case: Case, members: Sequence[Member]) -> list[Link]:
    """Raises CaseError."""
    if not case.connections:
        return []
    reader, links = Reader(case.source, case.gas), list[Link]()
    outputs = {full_name(m, k): (m, k, x) for m in members for k, x in m.outputs.items()}
    inputs = {full_name(m, k): (m, k, x) for m in members for k, x in m.inputs.items()}
    for connection in case.connections:
        try:
            source, output, given = _end(connection.source, "output", outputs, members)
            target, name, taken = _end(connection.target, "input", inputs, members)
            _check_free(connection, target, name, taken, links)
            conversion = _conversion(
                case, connection, given, taken, not source.name, not target.name
            )
        except ValueError as problem:
            raise reader.error(connection.place, problem) from None
        continuous = given.continuous and taken.continuous
        switch = taken.variable.kind == "boolean"
        link = Link(source, output, target, name, continuous, *conversion, switch)
        if case.gases:
            known = (x.scale.unit or scale_of(connection.unit).unit for x in (given, taken))
            link = link._replace(local=_local_conversion(link, *known))
        links.append(link)
    return links + _heat_links(case, links)


def _local_conversion(link: Link, given: str, taken: str) -> Callable[[float], float] | None:
    """For a link between these units, where one is a flow of the network and the other is not."""
    source, target = link.source, link.target
    if isinstance(target, GasNetwork) and taken == FLOW and given in ("kg/s", "W"):
        return lambda x: x * target.gain(link.input, basis_of_unit(given), x)
    if isinstance(source, GasNetwork) and given == FLOW and taken in ("kg/s", "W"):
        return lambda x: x / source.gain(link.output, basis_of_unit(taken), x)
    return None


def _heat_links(case: Case, links: list[Link]) -> list[Link]:
    """Each of gasfmu's plants is told the calorific value of the gas that it draws from its node,
    or feeds there, unless the case tells it."""
    found: dict[str, Link] = {}
    for link in links:
        plant, network, name = link.source, link.target, CALORIFIC_VALUE.name
        if not (isinstance(plant, Guest) and isinstance(network, GasNetwork)):
            continue
        is_ours = case.gases and isinstance(case.fmus[plant.name].origin, GasPlant | PowerToGas)
        told = name in plant.given or any(x.target is plant and x.input == name for x in links)
        if is_ours and not told and link.output in ("fuel", "injection"):
            own = case.gas.calorific_value * case.gas.rho_n
            local = partial(_heat, network, link.input, own)
            column = f"{link.input.rpartition('.')[0]}.{name}"
            found[plant.name] = Link(network, column, plant, name, True, 1.0, 0.0, False, local)
    return list(found.values())


def _heat(network: GasNetwork, load: str, own: float, _: float) -> float:
    return own / network.gain(load, Basis.power)


def _end(
    name: str, what: str, known: dict[str, tuple[Member, str, Endpoint]], members: Sequence[Member]
) -> tuple[Member, str, Endpoint]:
    if name in known:
        return known[name]
    for member in members:
        if member.name and name.startswith(f"{member.name}."):
            variable = name.removeprefix(f"{member.name}.")
            own = [key for other, key, _ in known.values() if other is member]
            raise ValueError(
                f'the FMU "{member.name}" has no {what} "{variable}"; {suggest(variable, own)}'
            )
    raise ValueError(f'"{name}" is no {what} of the network or an FMU; {suggest(name, known)}')


def _check_free(
    connection: Connection, target: Member, name: str, port: Endpoint, links: list[Link]
) -> None:
    if isinstance(target, Guest) and name in target.given:
        raise ValueError(f'"{connection.target}" is also set under inputs; drop one of the two')
    adds = port.continuous if target.name else port.variable.name in ("demand", "injection")
    if not adds and any(link.target is target and link.input == name for link in links):
        raise ValueError(f'"{connection.target}" is connected twice; drop one connection')


def _conversion(
    case: Case,
    connection: Connection,
    given: Endpoint,
    taken: Endpoint,
    from_gas: bool,
    to_gas: bool,
) -> tuple[float, float]:
    names = connection.source, connection.target
    if given.continuous and not taken.continuous:
        raise ValueError(f'"{names[0]}" is real, but "{names[1]}" is {taken.variable.kind}')
    stated = scale_of(connection.unit)
    # Both ends count from the same air: that at the node, or else that around a gauge's FMU.
    airs = [air_pressure(h) for x in names if (h := pressure_height(case, x)) is not None]
    airs += [x.scale.offset for x in (given, taken) if x.gauge]
    source, target = (
        _scale(x, stated, airs[0] if airs else air_pressure(0)) for x in (given, taken)
    )
    if stated.unit and stated.unit not in (source.unit, target.unit):
        raise ValueError(f'the unit "{connection.unit}" fits neither end; drop it')
    factor = 1.0
    # A bare 50 may or may not mean 50 %.
    plain = given.scale.factor == taken.scale.factor or given.variable.kind == "boolean"
    if source.unit == target.unit or (plain and {source.unit, target.unit} == {"", "1"}):
        pass
    elif "" in (source.unit, target.unit):
        bare = names[bool(source.unit)]
        example = units.example_unit(source.unit or target.unit)
        example = '1" or "%' if example == "1" else example
        raise ValueError(f'"{bare}" declares no unit; add one, as in unit = "{example}"')
    elif to_gas and target.unit == FLOW and source.unit in ("kg/s", "W"):
        factor = units.to_si(source.unit, FLOW, case.gas)[0]
    elif from_gas and source.unit == FLOW and target.unit in ("kg/s", "W"):
        factor = 1 / units.to_si(target.unit, FLOW, case.gas)[0]
    else:
        raise ValueError(
            f'the units clash: "{names[0]}" is in {source.unit}, and "{names[1]}" in {target.unit}'
        )
    scale = factor / target.factor
    return source.factor * scale, source.offset * scale - target.offset / target.factor


def _scale(end: Endpoint, stated: Scale, air: float) -> Scale:
    """From the value that a member gives or takes to SI, where the air's pressure is `air`."""
    if end.scale.unit:
        return Scale(end.scale.unit, offset=air - end.scale.offset if end.gauge else 0.0)
    return stated._replace(offset=air) if stated.is_gauge else stated


def schedule(members: Sequence[Member], links: Sequence[Link], rolling: bool) -> list[Party]:
    """Each member after those that feed it, and loops together.

    If loops have to be `rolling` back, a member that cannot steps before the rest of its loop,
    with the values that it finds.
    """
    for loop in (groups := _groups(members, links)):
        for member in loop:
            inside = [x for x in links if x.target is member and x.source in loop]
            if rolling and inside and not member.can_roll_back:
                return schedule(members, [x for x in links if x not in inside], rolling)
    parties = []
    for group in groups:
        inner = [link for link in links if link.source in group and link.target in group]
        order = _within_loop(group, inner)
        torn = [x for x in inner if order.index(x.source) >= order.index(x.target)]
        parties.append(Party(order, torn))
    return parties


def _groups(members: Sequence[Member], links: Sequence[Link]) -> list[list[Member]]:
    """The strongly connected sets, each after those that feed it."""
    if not links:
        return [[member] for member in members]
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = [[members.index(x.source) for x in links], [members.index(x.target) for x in links]]
    graph = coo_array(([1] * len(links), ends), shape=(len(members), len(members)), dtype=int)
    count, labels = connected_components(graph, connection="strong")
    feeds: dict[int, list[int]] = {label: [] for label in range(count)}
    for source, target in zip(labels[ends[0]], labels[ends[1]], strict=True):
        feeds[target] += [source] * int(source != target)
    order = TopologicalSorter(feeds).static_order()
    return [[m for m, own in zip(members, labels, strict=True) if own == label] for label in order]


def _within_loop(group: list[Member], links: list[Link]) -> list[Member]:
    """The network comes last, so that it gets exactly the flows that the FMUs report."""
    order: list[Member] = []
    waiting = [member for member in group if member.name]
    while waiting:
        unknown = [sum(x.target is m and x.source in waiting for x in links) for m in waiting]
        order.append(waiting.pop(unknown.index(min(unknown))))
    return order + [member for member in group if not member.name]
