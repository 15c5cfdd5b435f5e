"""Writes this folder's README.md and each component's modelDescription.xml."""

from pathlib import Path

from gasfmu.components import CATALOGUE
from gasfmu.exports.build import heat_carriers
from gasfmu.fmi.description import describe
from gasfmu.fmi.equations import Equations
from gasfmu.fmi.flavour import Flavour
from gasfmu.fmi.interface import component_interface

HEAD = """\
# FMU catalogue

`gasfmu build` puts the `.fmu` files here. [docs/fmus.md](../docs/fmus.md) says how to use them.
Each name links to the FMU's model description, in which the guid is a placeholder.
`python fmus/update.py` writes this page and those files.

| FMU | What it is | Inputs | Outputs | Parameters |
|---|---|--:|--:|--:|
"""


def catalogue() -> dict[str, str]:
    """The text of each file, by its path in this folder."""
    files = {"README.md": HEAD}
    for component in (*CATALOGUE, *heat_carriers()):
        interface = component_interface(Equations(component))
        path = f"{interface.name}/modelDescription.xml"
        files[path] = describe(interface, "placeholder", Flavour()).decode()
        roles = [row.role.replace("probe", "output") for row in interface.variables]
        counts = " | ".join(str(roles.count(role)) for role in ("input", "output", "parameter"))
        files["README.md"] += f"| [{interface.name}]({path}) | {interface.summary} | {counts} |\n"
    return files


if __name__ == "__main__":
    folder = Path(__file__).parent
    for old in folder.glob("*/modelDescription.xml"):
        old.unlink()
    for name, text in catalogue().items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8", newline="\n")
