"""A compressor's machine from a file: one of GasLib's .cs files, or a table of map points.

Either gives the keys that a case file has in its place, so that the case stands alone.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import CaseError
from ..text import read_bytes
from ..values import units
from ..values.fields import listing, pick
from . import numerals
from .files import TableFiles, naming
from .gaslib_file import GasLibFile
from .plain_xml import Tag
from .sheet import HEAD_ROWS, Header, Sheet

_DRIVES = {"gasTurbine": "gas", "gasDrivenMotor": "gas", "electricMotor": "electric"}
_COLUMNS = {"speed": "rpm", "flow": "m3/h", "head": "kJ/kg", "efficiency": "%"}


def machine_from_file(written: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The other keys of `written` take precedence over the file's. Raises ValueError."""
    keys = {str(key).lower(): x for key, x in written.items()}
    file = folder / str(keys.pop("file")).replace("\\", "/")
    if read_bytes(file).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return StationFile(file).machine(keys.pop("station", None), keys.pop("name", None)) | keys
    return {"points": _points(file, keys.pop("sheet", None), keys.pop("encoding", None))} | keys


def _points(file: Path, name: str | None, encoding: str | None) -> list[list[Any]]:
    def header_of(sheet: Sheet) -> Header | None:
        headers = (Header(row) for row in sheet.rows[:HEAD_ROWS] if len(row.cells) > 1)
        return next((x for x in headers if all(key in x for key in _COLUMNS)), None)

    files = TableFiles()
    sheet, source = files.sheet(file, name, encoding, lambda x: header_of(x) is not None)
    with naming(source):
        if not (header := header_of(sheet)):
            example = ",".join(f"{key} [{unit}]" for key, unit in _COLUMNS.items())
            raise CaseError(f'there is no header row such as "{example}"; add one')
        block, columns = sheet.below(header, sums=False), []
        mark = numerals.decimal_mark(text for row in block.rows for text in row.cells)
        mark = mark or ("." if sheet.delimiter == "," else None)
        for key, example in _COLUMNS.items():
            unit = block.header.units.get(index := header.index(key), "").strip("-")
            if not unit and key != "efficiency":
                raise CaseError(f'line {header.line}: add a unit, as in "{key} [{example}]"')
            numbers = [numerals.number(cell, mark) for cell in block.column(index)]
            columns.append([units.written(x, unit) if unit else x for x in numbers])
    files.say(source, block.notes())
    return [list(row) for row in zip(*columns, strict=True)]


class StationFile(GasLibFile):
    """GasLib's compressor stations."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, "compressorStations")
        self.stations = self._named(self.root, "compressorStation")

    def _named(self, owner: Tag, path: str) -> dict[str, Tag]:
        named: dict[str, Tag] = {}
        for tag in owner.iterfind(path):
            if (first := named.setdefault(self.attribute(tag, "id"), tag)) is not tag:
                raise self.error(tag, f"line {first.sourceline} has the same id; rename one")
        return named

    def _choose(self, owner: Tag, named: Mapping[str, Tag], name: object, key: str) -> Tag:
        """The key may be left out where there is no choice."""
        if name is None and len(named) == 1:
            return next(iter(named.values()))
        if name is None:
            raise self.error(owner, f'add "{key}" to say which is meant: {listing(list(named))}')
        try:
            return named[pick(name, named, "machine" if key == "name" else key)]
        except CaseError as problem:
            raise self.error(owner, problem) from None

    def machines(self, station: str) -> list[str]:
        return list(self._named(self.stations[station], "compressors/*"))

    def machine(self, station: object, name: object) -> dict[str, Any]:
        """The keys of a machine and its drive. Raises CaseError."""
        site = self._choose(self.root, self.stations, station, "station")
        tag = self._choose(site, self._named(site, "compressors/*"), name, "name")
        found: dict[str, Any] = {"name": tag.get("id")}
        for key, child in (("min_speed", "speedMin"), ("max_speed", "speedMax")):
            found[key] = f"{self.child(tag, child, 'rpm')!r} rpm"
        if tag.tag == "turboCompressor":
            found["head"] = self._coefficients(tag, "n_isoline", 9)
            found["efficiency"] = self._coefficients(tag, "eta_ad_isoline", 9)
            found |= {key: self._coefficients(tag, f"{key}line", 3) for key in ("surge", "choke")}
        elif tag.tag == "pistonCompressor":
            found["swept_volume"] = f"{self.child(tag, 'operatingVolume', 'm3')!r} m3"
            found["efficiency"] = self.child(tag, "adiabaticEfficiency", "")
            if torque := self.child(tag, "maximalTorque", "kNm"):
                found["max_torque"] = f"{torque!r} kN*m"
            if ratio := self.child(tag, "maximalCompressionRatio", ""):
                found["max_ratio"] = ratio
        else:
            raise self.error(tag, "there is a model only for turboCompressor and pistonCompressor")
        drives = self._named(site, "drives/*")
        return found | self._drive(self._choose(tag, drives, self.attribute(tag, "drive"), "drive"))

    def _drive(self, tag: Tag) -> dict[str, Any]:
        if tag.tag not in _DRIVES:
            raise self.error(tag, f"there is a model only for these drives: {', '.join(_DRIVES)}")
        is_long = tag.tag == "gasTurbine" or tag.find("power_fun_coeff_4") is not None
        found = {
            "drive": _DRIVES[tag.tag],
            "available_power": self._coefficients(tag, "power_fun", 9 if is_long else 3),
        }
        if found["drive"] == "gas":
            found["fuel_power"] = self._coefficients(tag, "energy_rate_fun", 3)
        return found

    def _coefficients(self, tag: Tag, name: str, count: int) -> list[float]:
        return [self.child(tag, f"{name}_coeff_{i + 1}", "") for i in range(count)]

    def configurations(self, station: str) -> dict[str, list[list[str]]]:
        """For each way to run the station: its stages in series, each with its machines."""
        return {
            self.attribute(way, "confId"): [
                [self.attribute(x, "id") for x in stage.iterfind("compressor")]
                for stage in way.iterfind("stage")
            ]
            for way in self.stations[station].iterfind("configurations/configuration")
        }
