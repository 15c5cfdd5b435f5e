"""The attributes and quantities of a GasLib file, in the units that its case is written in."""

from pathlib import Path

from ..errors import CaseError
from ..physics.atmosphere import air_pressure
from ..values import units
from .plain_xml import Tag, read_xml

_LENGTHS = {"m": 1.0, "meter": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3}
_FACTORS: dict[str, dict[str, float]] = {
    "m": _LENGTHS,
    "km": {name: metres / 1e3 for name, metres in _LENGTHS.items()},
    "mm": {name: metres * 1e3 for name, metres in _LENGTHS.items()},
    "bar": {"bar": 1, "barg": 1, "Pa": 1e-5},
    "K": {"K": 1, "Celsius": 1, "Fahrenheit": 5 / 9},
    "Nm3/h": {"1000m_cube_per_hour": 1e3, "m_cube_per_hour": 1, "m_cube_per_s": 3600},
    "kg/m3": {"kg_per_m_cube": 1},
    "MJ/Nm3": {"MJ_per_m_cube": 1},
    "kg/kmol": {"kg_per_kmol": 1},
    "rpm": {"per_min": 1},
    "m3": {"m_cube": 1},
    "kNm": {"kNm": 1},
    "W/(m2 K)": {"W_per_m_square_per_K": 1},
    "": {"": 1},
}
_OFFSETS = {"Celsius": 273.15, "Fahrenheit": 459.67 * 5 / 9}


class GasLibFile:
    """A file of GasLib. Whatever is wrong in it raises a CaseError with its line."""

    def __init__(self, path: Path, root: str) -> None:
        self.path = path
        self.root = read_xml(path)
        self._read: set[Tag] = set()
        if self.root.tag != root:
            kinds = "the network is .net, the scenario .scn, and the machines are in .cs"
            raise self.error(self.root, f"expected GasLib's <{root}>; {kinds}")

    def error(self, tag: Tag, problem: object) -> CaseError:
        label = f'{tag.tag} "{tag.get("id")}"' if tag.get("id") else f"<{tag.tag}>"
        return CaseError(f"{self.path}: line {tag.sourceline}: {label}: {problem}")

    def attribute(self, tag: Tag, name: str) -> str:
        if not (text := tag.get(name, "").strip()):
            raise self.error(tag, f'the attribute "{name}" is missing; add it')
        return text

    def number(self, tag: Tag, name: str) -> float:
        text = self.attribute(tag, name)
        try:
            number, rest = units.split(text)
        except ValueError as problem:
            raise self.error(tag, problem) from None
        if rest:
            raise self.error(tag, f'{name}="{text}" is not a plain number')
        return number

    def value(self, tag: Tag, unit: str, difference: bool = False, height: float = 0.0) -> float:
        """The quantity of `tag` in `unit`. Only a height may come without a unit of its own.

        A gauge pressure counts from the air at `height`.
        """
        self._read.add(tag)
        factors = _FACTORS[unit]
        given = tag.get("unit", "m" if tag.tag == "height" else "").strip()
        if given not in factors:
            found = f'"{given}" is not known here' if given else "is missing"
            raise self.error(tag, f"the unit {found}; choose from: {', '.join(factors)}")
        offset = air_pressure(height) / 1e5 if given == "barg" else _OFFSETS.get(given, 0.0)
        return self.number(tag, "value") * factors[given] + (0.0 if difference else offset)

    def child(self, owner: Tag, name: str, unit: str, difference: bool = False) -> float:
        found = owner.findall(name)
        if len(found) != 1:
            raise self.error(owner, f"expected one <{name}>, found {len(found)}")
        return self.value(found[0], unit, difference)

    def unused(self) -> list[str]:
        """The kinds of quantity that nothing has asked for, and what they belong to."""
        kinds: dict[str, set[str]] = {}
        for tag in self.root.iterfind(".//*[@value]"):
            if tag not in self._read:
                kinds.setdefault(tag.getparent().tag, set()).add(tag.tag)
        return [f"{owner}: {', '.join(sorted(names))}" for owner, names in sorted(kinds.items())]
