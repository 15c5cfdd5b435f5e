"""The ways in which the gas trade writes a unit, turned into a quantity of Pint."""

import re
from functools import cache
from typing import Any

from ..physics.gas import STANDARD_TEMPERATURE

_CHARACTERS = re.compile(r"(?:[A-Za-zµμ°%_]+(?:-?\d)?(?!\d)|1(?!\d)|[ */().]){0,24}")
_TOKEN = re.compile(r"([A-Za-zµμ°_]+)(-?\d)?")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹·", "0123456789*")
_KNOWN = "m km mm cm s min h d Pa kPa MPa GPa bar mbar psi K kg t W kW MW GW J kJ MJ GJ TJ"
_CASE_MATTERS = {"mW", "mPa", "mJ", "Mm"}
_FEET = {"": 1, "k": 1e3, "m": 1e3, "mm": 1e6, "b": 1e9}
"""Before cubic feet and Btu, M is the Roman thousand."""
_METRES = {"": 1, "k": 1e3, "m": 1e6, "mm": 1e6, "g": 1e9, "b": 1e9}
"""Before cubic metres, m and M both mean a million."""
_CUBES = dict.fromkeys(("nm3", "ncm"), "normal_m3") | dict.fromkeys(("sm3", "scm"), "standard_m3")
_VOLUMES = {
    **{x + name: f"{n}*{cube}" for x, n in _METRES.items() for name, cube in _CUBES.items()},
    **{
        x + name: f"{n}*scf" for x, n in _FEET.items() for name in ("scf", "cf") if x + name != "cf"
    },
    "mcm": "1e6*standard_m3",
    "mmcm": "1e6*standard_m3",
    "bcm": "1e9*standard_m3",
}
_SPELLINGS = {
    **{name.lower(): name for name in [*_KNOWN.split(), "kWh", "MWh", "GWh", "TWh"]},
    **{name: f"({volume})" for name, volume in _VOLUMES.items()},
    **{name + x: f"({volume}/{x})" for name, volume in _VOLUMES.items() for x in "dh"},
    **{x + "btu": f"({n}*Btu_it)" for x, n in _FEET.items()},
    **dict.fromkeys(("therm", "therms"), "(1e5*Btu_it)"),
    **dict.fromkeys(("dth", "dekatherm", "dekatherms"), "(1e6*Btu_it)"),
    **dict.fromkeys(("hr", "hrs", "hours", "std", "stunde", "stunden"), "h"),
    **{"scfm": "(scf/min)", "var": "var", "kvar": "kvar", "mvar": "Mvar", "tag": "d"},
}
_REWRITES = (
    (r"\b([kmgt]?wh?)[ _]?\(?(?:th|hhv|gcv|hs|ho|pcs|el?)\b\)?", r"\1"),  # MWth, kWh(Hs)
    (r"(?<![a-z])([km]?)m3(/\w+) ?(?:\(n\)|\(?i\. ?n\.?\)?)$", r"\1Nm3\2"),
    (r"(?<=Wh|m3)/j(?:our)?$", "/d"),
    (r"(?<=Wh|m3)/u(?:ur)?$", "/h"),
    (r"\b(m?bar|[km]?pa|psi)[ _]?(?:\((?:a|abs)\)|a|abs\.?)$", r"\1"),
    (r"(?<![a-z])([km]?)m3 ?(?:\(n\)|_?n\b|i\. ?n\.?)", r"\1Nm3"),
    (r"(?<![a-z])([km]?)m3 ?\((?:s|st|std)\)", r"\1Sm3"),
    (r" per | pro ", "/"),
)
_WORDS = {"tsd": 1e3, "thousand": 1e3, "tausend": 1e3, "mio": 1e6, "million": 1e6, "mrd": 1e9}
_FACTOR = re.compile(
    r"(?:in |[x×*] ?)?(?:(?:10(?:\^|\*\*|(?=[³⁶⁹]))|1e\+?)(?P<power>[\d³⁶⁹])"
    rf"|(?P<digits>[1-9]\d{{0,8}}(?:[.,' ]000)*)(?![\d/])|(?P<word>{'|'.join(_WORDS)})s?\b\.?)"
    r" ?(?:[x×*·] ?)?(?=[^\W\d])",
    re.IGNORECASE,
)
_PER_MINUTES = re.compile(r"/ ?\(?([1-9]\d{0,5}) ?min\)?$")


def parse(unit: str) -> Any:
    """One of `unit`, which may begin with a factor as "1000 Nm3/h" does. Raises ValueError."""
    factor, text = leading_factor(" ".join(unit.split()))
    if minutes := _PER_MINUTES.search(text):
        factor, text = factor / int(minutes[1]), text[: minutes.start()] + "/min"
    text = text.replace("**", "").replace("^", "").translate(_SUPERSCRIPTS)
    for pattern, plain in _REWRITES:
        text = re.sub(pattern, plain, text, flags=re.IGNORECASE)
    unknown = ValueError(f'"{unit}" is not a known unit')
    # Pint evaluates arithmetic, so it only gets names with one-digit powers.
    if len(text) > 40 or not _CHARACTERS.fullmatch(text):
        raise unknown
    try:
        units = registry()
        return units.Quantity(factor) * units(_TOKEN.sub(_respell, text.replace(".", "*")))
    except Exception:  # Pint's parser raises anything from AssertionError to TokenError.
        raise unknown from None


def leading_factor(text: str) -> tuple[float, str]:
    """The 1000 of "1000 Nm3/h", and the rest."""
    found = _FACTOR.match(text)
    if not found:
        return 1.0, text
    if found["power"]:
        factor = 10.0 ** int(found["power"].translate(_SUPERSCRIPTS))
    elif found["digits"]:
        factor = float(re.sub(r"\D", "", found["digits"]))
    else:
        factor = _WORDS[found["word"].lower()]
    return factor, text[found.end() :]


def _respell(token: re.Match[str]) -> str:
    if token[0].lower() in _VOLUMES:
        return _SPELLINGS[token[0].lower()]
    name, power = token.groups()
    if name not in _CASE_MATTERS:
        name = _SPELLINGS.get(name.lower(), name)
    return f"{name}**({power})" if power else name


@cache
def registry() -> Any:
    import pint

    units: Any = pint.UnitRegistry()
    units.define("var = [reactive_power]")
    units.define("normal_m3 = [standard_volume]")
    units.define(f"standard_m3 = {STANDARD_TEMPERATURE / 288.15} * normal_m3")
    sixty_fahrenheit = 519.67 * 5 / 9
    units.define(f"scf = {0.3048**3 * STANDARD_TEMPERATURE / sixty_fahrenheit} * normal_m3")
    return units
