"""The thermal data of a GasLib network and its scenario, as keys of a case."""

from statistics import fmean

from ...case.parts import Table
from ...tables.gaslib_file import GasLibFile
from ...tables.plain_xml import Tag
from ...values.fields import listing
from .base import quantity

_TRANSFER = "W/(m2 K)"


def add_heat(net: GasLibFile, scn: GasLibFile, tables: Table, notes: list[str]) -> None:
    """Adds what the sources feed at, and what the pipes exchange with the soil."""
    sources = net.root.findall("nodes/source")
    nominated = {tag.get("id"): tag for tag in scn.root.iterfind("scenario/node[gasTemperature]")}
    for tag in net.root.iterfind("nodes/*"):
        name = net.attribute(tag, "id")
        file, owner = (scn, nominated[name]) if name in nominated else (net, tag)
        if owner.find("gasTemperature") is not None:
            fed = file.child(owner, "gasTemperature", "K")
            tables["nodes"][name]["temperature"] = quantity(fed, "K")
    soils = {tag.get("id"): tag for tag in scn.root.iterfind("scenario/pipe[soilTemperature]")}
    usual = scn.root.findall("scenario/soilTemperature")
    if usual:
        tables["defaults"] = {"ground_temperature": quantity(scn.value(usual[0], "K"), "K")}
    pipes, bare = tables.get("pipes", {}), []
    for tag, (name, pipe) in zip(net.root.iterfind("connections/pipe"), pipes.items(), strict=True):
        if tag.find("heatTransferCoefficient") is None:
            bare.append(name)
        else:
            transfer = net.child(tag, "heatTransferCoefficient", _TRANSFER)
            pipe["heat_transfer"] = quantity(transfer, _TRANSFER)
        if (soil := soils.get(tag.get("id"))) is not None:
            pipe["ground_temperature"] = quantity(scn.child(soil, "soilTemperature", "K"), "K")
    notes.append(
        "The energy equation is solved. Each source feeds at its gasTemperature, and no station "
        "heats or cools until it gets a preheat_to or a cool_to."
    )
    if not usual:
        notes.append(
            f"Where the scenario gives no soilTemperature, it is {tables['gas']['temperature']}, "
            "the sources' mean; set ground_temperature in [defaults]."
        )
    if bare:
        notes.append(f"These pipes have the default heat_transfer: {listing(bare)}.")
    reference = float(tables["gas"]["temperature"].split()[0])
    if capacities := [x for tag in sources if (x := _heat_capacity(net, tag, reference))]:
        tables["gas"]["heat_capacity"] = quantity(fmean(capacities), "J/(kg K)")
        notes.append(f"The heat capacity is the mean of the sources' at {reference:.5g} K.")


def _heat_capacity(net: GasLibFile, source: Tag, temperature: float) -> float:
    """In J/(kg K), from A + B T + C T² in J/(mol K); 0 where the source gives none."""
    names = [f"coefficient-{letter}-heatCapacity" for letter in "ABC"]
    if source.find(names[0]) is None:
        return 0.0
    molar = sum(net.child(source, name, "") * temperature**i for i, name in enumerate(names))
    return 1e3 * molar / net.child(source, "molarMass", "kg/kmol")
